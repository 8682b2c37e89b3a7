# Arguments reach the commands as they are, never as shell code.
set positional-arguments

# The binary reads this checkout's manifests and templates, so an edit to those needs no build.
# It is the build that `cargo test` makes too.
vecpack := ```
    built="${CARGO_TARGET_DIR:-target}/debug/vecpack"
    if [ -x "$built" ] && [ -z "$(find src build Cargo.toml Cargo.lock -newer "$built")" ]
    then echo '"${CARGO_TARGET_DIR:-target}/debug/vecpack"'
    else echo 'cargo run --locked --'
    fi
    ```

_default:
    @just --list --unsorted

# Recompute the paper's experiments into data/outcomes/, and rebuild report/; --reuse computes only what changed
reproduce *flags:
    {{ vecpack }} reproduce "$@"

# Rebuild report/ from the stored outcomes
report:
    {{ vecpack }} report

# Bring report/report.pdf up to date; needs pdflatex
pdf:
    #!/usr/bin/env bash
    set -euo pipefail
    {{ vecpack }} report --pdf
    mkdir -p target/pdf && cd report
    # Each version of TeX gives other bytes, so the PDF carries a hash of its sources and is replaced only if that differs.
    sources=$(export LC_ALL=C; cat report.tex tables/*.tex figures/*.svg | git hash-object --stdin)
    for pass in 1 2; do
        pdflatex -interaction=batchmode -halt-on-error -output-directory=../target/pdf -jobname=report \
            "\pdfinfo{/Sources ($sources)}\input{report.tex}" >/dev/null || { tail -20 ../target/pdf/report.log; exit 1; }
    done
    grep -qsF "$sources" report.pdf || cp ../target/pdf/report.pdf report.pdf

# Run on the authors' instances and compare with their logs; gets their data with git if it is missing
replicate *flags:
    {{ vecpack }} run experiments/studies/replication.yaml --fetch \
        --out report/replication --outcomes data/outcomes/studies/replication "$@"

# Bring the long experiments up to date, all or those named, and rebuild report/; computes only what changed
studies *names:
    #!/usr/bin/env bash
    set -euo pipefail
    for name in ${*:-$(cd experiments/studies && for file in *.yaml; do echo "${file%.yaml}"; done)}; do
        run=(run "experiments/studies/$name.yaml" --fetch --out "target/studies/$name" --outcomes "data/outcomes/studies/$name")
        case $name in
            # The article quotes the times of these, so they get the build without checks.
            fair | vectorpack | caprara-toth) cargo run --release --locked -- "${run[@]}" ;;
            *) {{ vecpack }} "${run[@]}" ;;
        esac
    done
    {{ vecpack }} reproduce --reuse

# Recompute a sample of each study's committed outcomes
recheck *flags:
    for folder in data/outcomes/studies/*/; do \
        {{ vecpack }} recheck "experiments/studies/$(basename "$folder").yaml" "$folder" --fetch "$@" || exit; \
    done

# Show how the working tree's results on the paper's experiments differ from the committed ones
diff:
    rm -rf target/diff && mkdir -p target/diff/committed
    git archive HEAD data/outcomes ':!data/outcomes/studies' | tar -x -C target/diff/committed
    {{ vecpack }} reproduce --reuse --outcomes-only --out target/diff/now >/dev/null
    {{ vecpack }} diff target/diff/committed/data/outcomes target/diff/now/data/outcomes

# Run the tests
test *flags:
    cargo test --locked "$@"

# Build the Python package as a wheel, into target/wheel/
wheel:
    rm -rf target/wheel && python3 -m pip wheel --quiet --no-deps --wheel-dir target/wheel .

# Test the wheel in a fresh environment outside the checkout, and against the command
test-python *flags: wheel
    #!/usr/bin/env bash
    set -euo pipefail
    {{ vecpack }} --version
    environment=$(mktemp -d) && trap 'rm -rf "$environment"' EXIT
    python3 -m venv "$environment" && cd "$environment"
    bin/pip install --quiet "$OLDPWD"/target/wheel/*.whl
    bin/python -c 'import vecpack; assert vecpack.solve([6, 4], 10).bin_count == 1'
    bin/pip install --quiet -r "$OLDPWD/tests/python/requirements.txt"
    bin/python -m mypy.stubtest vecpack._native
    bin/pytest --quiet "$OLDPWD/tests/python" "$@"

# Run the library's tests for aarch64; needs gcc-aarch64-linux-gnu, qemu-user and a RUSTC with that target
test-arm *flags:
    @# The loader and the C library must be of one build, or the tests hang where two are installed.
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=/usr/aarch64-linux-gnu/lib" \
        cargo test --locked --no-default-features --lib --test library \
        --target aarch64-unknown-linux-gnu --target-dir target/arm "$@"

# Rewrite the snapshots of the algorithms, or of the tests named, and show how they differ from git's
snapshots *tests="paper:: same_bytes:: same_bytes_on":
    INSTA_UPDATE=always VECPACK_TESTS_REUSE=1 cargo test --locked --test cli --test library -- $*
    @git --no-pager diff -- '*.snap' && git status --short -- '*.snap'

# Measure speed and memory; set VECTORPACK to its executable to measure beside it
bench *parts:
    cargo bench --locked --bench speed -- "$@"

# Measure builds, tests and the recipes above beside another commit; takes about half an hour
bench-workflow commit:
    folder=$(mktemp -d) && trap 'rm -rf "$folder"' EXIT && python3 benches/workflow.py "$1" "$folder"

# Measure the Python package beside binpacking, prtpy and OR-Tools
bench-python: wheel
    python3 -m venv --clear target/peers
    target/peers/bin/pip install --quiet target/wheel/*.whl binpacking prtpy ortools
    target/peers/bin/python benches/python_peers.py

# Check formatting and lints, with and without the command line
lint:
    cargo fmt --check
    cargo clippy --locked --all-targets -- -D warnings
    cargo clippy --locked --all-targets --no-default-features -- -D warnings

# Check the Python files and the extension; needs the packages of tools/requirements.txt and tests/requirements.txt
lint-python:
    cargo clippy --locked --no-default-features --features python -- -D warnings
    ruff format --check
    ruff check
    mypy --strict python/vecpack tools benches/*.py benches/speed/cp_sat.py data/examples/*.py

# Arguments reach the commands as they are, never as shell code.
set positional-arguments

vecpack := "cargo run --release --locked --"

_default:
    @just --list --unsorted

# Recompute the paper's experiments into data/outcomes/ and report/
reproduce *flags:
    {{ vecpack }} reproduce "$@"

# Rebuild report/ from the committed outcomes
report:
    {{ vecpack }} report

# Run on the authors' instances and compare with their logs; gets their data with git if it is missing
replicate *flags:
    {{ vecpack }} run experiments/studies/replication.yaml --fetch \
        --out report/replication --outcomes data/outcomes/replication "$@"

# Run the tests
test *flags:
    cargo test --locked "$@"

# Rerun the snapshot tests and review what changed
snapshots:
    @cargo insta --version >/dev/null 2>&1 || cargo install --locked cargo-insta
    cargo insta test --review

# Measure speed and memory; set VECTORPACK to its executable to measure beside it
bench *parts:
    cargo bench --locked --bench speed -- "$@"

# Check formatting and lints, with and without the command line
lint:
    cargo fmt --check
    cargo clippy --locked --all-targets -- -D warnings
    cargo clippy --locked --all-targets --no-default-features -- -D warnings

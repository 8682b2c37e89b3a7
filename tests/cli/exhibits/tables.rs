//! The names, numbers and captions of tables.

use super::{exported, with_case};
use crate::pages::pdflatex;
use crate::run::SMALL;
use crate::sandbox::Sandbox;

const RUN: &str = "run m.yaml --out out";

#[test]
fn four_wins_and_sixteen_ties_name_no_winner() {
    let manifest = "seed: 1
instances: [files: { paths: '*.vbp' }]
algorithms: { FFD: ffd, Next: next-fit }
tables: { tests: { kind: wilcoxon } }
";
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    // Next fit loses one bin wherever two small items follow two large ones.
    for number in 0..20 {
        let (capacity, small_items) = (100 + number, if number < 4 { 2 } else { 1 });
        sandbox.write(&format!("{number}.vbp"), format!("1\n{capacity}\n2\n60 2\n40 {small_items}\n"));
    }
    sandbox.run(RUN).ok();
    assert!(sandbox.read("out/tables/tests.csv").ends_with("FFD,Next,4,0,0.1250,0.1250,–\n"));
    assert!(sandbox.read("out/tables/tests.tex").contains("Each p is exact."));
}

#[test]
fn no_exhibit_shows_a_spec_but_a_published_table_may_name_one() {
    let sandbox = with_case("every-kind", "");
    sandbox.run(RUN).ok();
    for (name, content) in
        [exported(&sandbox, "tables", ".md"), exported(&sandbox, "figures", ".svg")].concat()
    {
        assert!(
            ["ffd-box", "ffd:", "centric", "next-fit"].iter().all(|spec| !content.contains(spec)),
            "{name}"
        );
    }

    let tidy = &sandbox.records("out/tables/totals.tidy.csv")[20];
    assert_eq!([&tidy["Configuration"], &tidy["Label"]], ["ffd-box:box=2", "Box box=2"]);

    sandbox.write("printed.csv", "Configuration,Total\nffd-box:box=2,77\nBox box=4,78\n");
    sandbox.edit("m.yaml", "kind: totals,", "kind: totals, published: printed.csv,");
    sandbox.run("report m.yaml --out out").ok();
    let rows = sandbox.records("out/tables/totals.csv");
    assert_eq!(rows[5]["Configuration"], "Box box=2");
    assert!(rows[5]["Total"].ends_with("(77)") && rows[6]["Total"].ends_with("(78)"));
}

#[test]
fn decimals_tell_results_apart_unless_the_manifest_sets_them() {
    let manifest = "seed: 1
instances: [files: { paths: a.vbp }]
algorithms: { FFD: ffd, Next: next-fit }
tables: { excess: { kind: excess }, ratios: { kind: ratios }, own: { kind: ratios, decimals: 5 } }
";
    // FFD needs 500 bins, and next fit 501.
    let sandbox = Sandbox::new().with("m.yaml", manifest).with("a.vbp", "1\n10\n3\n10 498\n6 2\n4 2\n");
    let rows = || {
        sandbox.run(RUN).ok();
        let rows_of =
            |name: &str| sandbox.read(&format!("out/tables/{name}.csv")).replace("Algorithm,All\n", "");
        ["excess", "ratios", "own"].map(rows_of)
    };
    assert_eq!(rows(), ["FFD,0.00\nNext,0.20\n", "FFD,1.000\nNext,1.002\n", "FFD,1.00000\nNext,1.00200\n"]);
    sandbox.write("m.yaml", format!("{manifest}style: {{ decimals: 1 }}\n"));
    assert_eq!(rows(), ["FFD,0.0\nNext,0.2\n", "FFD,1.0\nNext,1.0\n", "FFD,1.00000\nNext,1.00200\n"]);
}

#[test]
fn a_caption_is_mathematics_only_on_request() {
    let exhibits = r"  plain: { kind: excess, caption: 'Over $L_1$' }
  set: { kind: excess, math: true, caption: 'Over $L_1$ & \$5', note: 'If $\alpha^{2} < \frac{1}{n+1}$' }
figures:
  gaps: { kind: gaps, math: true, caption: 'Gap to $L_1$' }
note: From $5 to $6
";
    let sandbox = Sandbox::new().with("m.yaml", format!("{SMALL}{exhibits}"));
    sandbox.run(RUN).ok();
    for (file, expected) in [
        ("tables/plain.tex", r"\caption{Over \$L\_1\$}"),
        ("tables/plain.md", r"**Over \$L_1\$**"),
        ("tables/set.tex", r"\caption{Over $L_{1}$ \& \$5}"),
        ("tables/set.tex", r"If $\alpha ^{2}<\frac{1}{n+1}$ From \$5 to \$6"),
        ("tables/set.md", r"**Over <i>L</i><sub>1</sub> &amp; \$5**"),
        ("index.html", "If α<sup>2</sup> &#60; 1/(<i>n</i>+1) From $5 to $6"),
        ("index.html", "aria-label=\"Gap to L_1\""),
        ("README.md", "![Gap to L_1]"),
        ("report.tex", r"\caption{Gap to $L_{1}$}"),
    ] {
        let content = sandbox.read(&format!("out/{file}"));
        assert!(content.contains(expected), "{expected} is not in {file}:\n{content}");
    }
}

#[test]
fn a_wrong_style_is_refused_with_its_line() {
    let deep = format!("math: true, caption: '${}x$'", "{".repeat(40));
    for (keys, cause) in [
        ("width: wide", "`wide` is no `width`; expected column, page, or a length"),
        ("width: 8", "`8` is no `width`"),
        ("width: 1cm", "the `width` `1cm` is not between 5cm and 50cm"),
        ("width: NaNcm", "the `width` `NaNcm` is not between"),
        ("decimals: -1", "`-1` is no number of `decimals`"),
        ("decimals: 400", "`400` is no number of `decimals`"),
        ("math: true, caption: 'Over $L_1'", "a `$` opens mathematics that no other closes"),
        ("math: true, caption: '$L_{1$'", "in the mathematics `L_{1`, a `{` is not closed"),
        ("math: true, caption: '$L}$'", "in the mathematics `L}`, a `}` closes nothing"),
        ("math: true, note: '$x_1_2$'", "in the mathematics `x_1_2`, `_` gives a second script"),
        (
            r"math: true, note: '$\input{m}$'",
            r"in the mathematics `\input{m}`, `\input` is not among the commands",
        ),
        ("math: true, note: '$^^5c$'", "in the mathematics `^^5c`, an argument is missing"),
        ("math: true, note: '$50%$'", "in the mathematics `50%`, `%` cannot be set"),
        (&deep, "more than 16 levels"),
    ] {
        let sandbox = Sandbox::new().with("m.yaml", format!("{SMALL}  t: {{ kind: excess,\n    {keys} }}\n"));
        let outcome = sandbox.run("run m.yaml --dry-run");
        let place = format!("m.yaml, line {}:", SMALL.lines().count() + 2);
        assert!(outcome.stderr.contains(&place), "{}", outcome.stderr);
        outcome.fails(2, cause);
    }
    let sandbox =
        Sandbox::new().with("m.yaml", format!("{SMALL}figures: {{ f: {{ kind: gaps, decimals: 2 }} }}\n"));
    sandbox.run("run m.yaml --dry-run").fails(2, "this kind does not take `decimals`");
}

#[test]
#[ignore = "needs pdflatex"]
fn with_the_width_of_a_column_every_table_stays_in_it_and_no_type_is_tiny() {
    let note = r#"note: '$\hat{x}_i^2 \le \sqrt{\sum_j \mathrm{a b}} \% \{\mathcal{O}(n \log n)\} ε$'"#;
    let style = format!("style: {{ width: column, math: true }}\n{note}\n");
    for case in ["paper", "every-kind"] {
        let sandbox = with_case(case, &style);
        sandbox.run(RUN).ok();
        // No page is high enough for the tables of every pair and of every instance.
        let preamble = r"\documentclass[twocolumn]{article}\usepackage{booktabs}\textheight=200cm
            \renewenvironment{table*}{\errmessage{spans the page}}{}\def\tiny{\errmessage{too small}}";
        let tables = exported(&sandbox, "tables", ".tex");
        let inputs: String =
            tables.iter().map(|(name, _)| format!("\\input{{out/tables/{name}}}\n")).collect();
        sandbox.write("paper.tex", format!("{preamble}\n\\begin{{document}}\n{inputs}\\end{{document}}\n"));
        let log = pdflatex(&sandbox.path(""), "paper.tex");
        assert!(!log.contains("Overfull"), "{case}: {log}");
    }
}

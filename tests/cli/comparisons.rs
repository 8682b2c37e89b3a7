//! Tables and figures that set algorithms against each other.

use crate::run::{SMALL, stored_outcomes};
use crate::sandbox::Sandbox;

#[test]
fn fixed_configurations_are_compared_on_request_and_a_lopsided_comparison_is_noted() {
    let sandbox = stored_outcomes();
    let exhibits = "  loose: { kind: wins, rows: New, against: FFD, judge: mean }
  each: { kind: wins, rows: New, against: FFD, judge: mean, configuration: each }
  overall: { kind: wins, rows: New, against: FFD, judge: mean, configuration: best_overall }
  runs: { kind: wins, rows: New, against: FFD, configuration: each }
  even: { kind: wins, rows: GH, against: FFD }
  duel: { kind: head_to_head }
figures:
  profile: { kind: profile, rows: [FFD, New] }
";
    sandbox.write("m.yaml", sandbox.read("m.yaml") + exhibits);
    let outcome = sandbox.run("report m.yaml --out out");
    for (table, rows, lopsided) in [
        ("loose", "New,FFD,0,0,5\n", Some("New takes the best of 2 results, and FFD has only 1")),
        ("each", "New ffd-box box=4,FFD,0,0,5\nNew ffd-val,FFD,0,0,5\n", None),
        ("overall", "New ffd-val,FFD,0,0,5\n", None),
        (
            "runs",
            "New ffd-box box=4,FFD,3,2,0\nNew ffd-val,FFD,0,0,5\n",
            Some("New ffd-box box=4 takes the best of 2 results"),
        ),
        ("even", "GH,FFD,4,0,1\n", None),
        // 250 items in GH's 55 bins; the new algorithms need 55 too.
        ("duel", "All,4.5,3,2,0,2,1,2,0.00\n", Some("the new group takes the best of")),
    ] {
        assert_eq!(sandbox.read(&format!("out/tables/{table}.csv")).split_once('\n').unwrap().1, rows);
        let page = sandbox.read(&format!("out/tables/{table}.md"));
        assert_eq!(page.contains("lopsided"), lopsided.is_some(), "{page}");
        assert!(page.contains(lopsided.unwrap_or_default()), "{page}");
        // No key makes the paper's own rule fair, so the terminal has no advice on it.
        assert_eq!(
            outcome.stderr.contains(&format!("table `{table}`")),
            lopsided.is_some() && table != "duel",
            "{}",
            outcome.stderr
        );
    }
    assert!(outcome.stderr.contains("figure `profile`: This comparison is lopsided"), "{}", outcome.stderr);
}

#[test]
fn recording_each_labels_best_keeps_the_categories_and_their_intervals() {
    let manifest = format!("seeds: 3\n{SMALL}  spread: {{ kind: seeds, interval: prediction }}\n")
        .replace("algorithms:\n", "algorithms:\n  Other: l2\n");
    let sandbox =
        Sandbox::new().with("all.yaml", &manifest).with("labels.yaml", format!("record: labels\n{manifest}"));
    sandbox.run("run all.yaml --out all").ok();
    sandbox.run("run labels.yaml --out labels").ok();
    assert_eq!(sandbox.files("all/tables"), sandbox.files("labels/tables"));
    assert_eq!(sandbox.read("labels/outcomes.csv").lines().skip(1).count(), 3 * 4 * 4);
    assert!(sandbox.read("all/tables/spread.md").contains("99% prediction interval"));

    sandbox.write("all.yaml", manifest.replace("seeds: 3", "seeds: 1"));
    sandbox.run("run all.yaml --dry-run").fails(2, "a prediction interval needs at least 2 `seeds`");
}

#[test]
fn an_algorithm_has_one_colour_whatever_else_a_figure_shows() {
    let figures = "figures:
  all: { kind: gaps }
  gaps: { kind: gaps, rows: GH }
  curve: { kind: best_of_k, rows: GH }
  profile: { kind: profile, rows: GH }
  time: { kind: time, rows: GH }
  spread: { kind: spread, rows: GH }
  sweep: { kind: parameters, rows: GH }
  others: { kind: profile, rows: [FFD, New] }
";
    let sandbox = Sandbox::new().with("m.yaml", SMALL.to_owned() + figures);
    sandbox.run("run m.yaml --out out").ok();
    let has_blue_dots = |figure: &str| {
        let svg = sandbox.read(&format!("out/figures/{figure}.svg"));
        svg.lines().any(|line| line.starts_with("<circle") && line.contains("#0072B2"))
    };
    assert!(["all", "gaps", "curve", "profile", "time", "spread", "sweep"].into_iter().all(has_blue_dots));
    assert!(!has_blue_dots("others"));
}

#[test]
fn a_published_optimum_is_not_counted_as_our_proof() {
    let manifest = "seed: 1
instances: [{ files: { paths: a.vbp } }]
references: [{ path: known.csv, name: name, optimum: optimum, best_known: best }]
algorithms: { FFD: ffd }
tables: { proved: { kind: bounds } }
figures: { gaps: { kind: gaps } }
";
    let sandbox = Sandbox::new()
        .with("m.yaml", manifest)
        .with("a.vbp", "1\n10\n2\n4 2\n3 4\n")
        .with("known.csv", "name,optimum,best\na,3,6\n");
    sandbox.run("run m.yaml --out out").ok();
    assert!(sandbox.read("out/tables/proved.csv").ends_with("All,1,2,2,3,0,0\n"));
    assert!(sandbox.read("out/figures/gaps.csv").ends_with("All,Best published,100.0000,100.0000\n"));
}

#[test]
fn more_seeds_do_not_make_three_files_significant() {
    let manifest = "seed: 1
instances: [files: { paths: \"*.vbp\" }]
algorithms: { FFD: ffd, Next: next-fit }
tables: { test: { kind: wilcoxon }, ranks: { kind: ranks } }
figures: { diagram: { kind: critical_difference } }
";
    let sandbox =
        Sandbox::new().with("once.yaml", manifest).with("often.yaml", format!("seeds: 10\n{manifest}"));
    // Next fit can add a 4 only to the last 6, so it loses on each of these.
    for pairs in [2, 4, 6] {
        sandbox.write(&format!("{pairs}.vbp"), format!("1\n10\n2\n6 {pairs}\n4 {pairs}\n"));
    }
    sandbox.run("run once.yaml --out once").ok();
    sandbox.run("run often.yaml --out often").ok();

    // Three instances that all go one way have a two-sided p of 2 ÷ 2³.
    assert!(sandbox.read("often/tables/test.csv").ends_with("FFD,Next,3,0,0.2500,0.2500,–\n"));
    for file in ["tables/test.csv", "tables/ranks.csv", "figures/diagram.csv"] {
        assert_eq!(sandbox.read(&format!("often/{file}")), sandbox.read(&format!("once/{file}")));
    }
    let notes = |folder: &str| {
        sandbox.read(&format!("{folder}/README.md")).matches("the 30 instances count as 3.").count()
    };
    assert_eq!((notes("often"), notes("once")), (3, 0));
}

//! `reproduce` and `report` in a checkout whose files have been edited, and outside of one.

use crate::paper::{file, names, stored_outcomes};
use crate::sandbox::Sandbox;

#[test]
fn an_edit_counts_without_a_build_and_an_outdated_study_says_so() {
    let sandbox = stored_outcomes();
    sandbox.run("report").ok();
    sandbox.edit("experiments/classes.yaml", "demand: [25, 100]", "demand: [25, 101]");
    sandbox.edit("templates/table.md", "**{{ table.caption }}**", "**{{ table.caption }}** (edited)");
    sandbox.edit("data/published/table3.csv", "43,34", "77,34");
    sandbox.run("report").fails(2, "To mend this, run `vecpack reproduce --reuse`.");

    let outcome = sandbox.run("reproduce --reuse");
    assert!(outcome.stderr.starts_with("Experiments, templates and data are from the checkout in "));
    let notes: Vec<&str> = outcome.stderr.lines().filter_map(|line| line.strip_prefix("note: ")).collect();
    assert!(
        notes.len() == 3
            && notes[0].contains("`just studies seeds`")
            && notes[1].contains("`just studies fair`"),
        "{notes:?}"
    );
    outcome.ok();
    let table = sandbox.read("report/tables/table3-beside-paper.md");
    assert!(["(edited)", "(77)", "360 (360)"].iter().all(|it| table.contains(it)), "{table}");

    for page in ["README.md", "index.html", "report.tex"].map(|page| sandbox.read(&format!("report/{page}")))
    {
        assert!(page.contains("Parts of this article are out of date"));
        assert_eq!(page.matches("This study is out of date, so the results that rest on").count(), 3);
        assert!(!page.contains("??"));
    }
    assert!(
        sandbox
            .read("report/tables/verdicts.md")
            .contains("improve on both FFD and GH. | confirmed | out of date |")
    );
    assert!(!sandbox.path("report/tables/tests-by-mean.tex").exists());
    sandbox.run("report").fails(2, "To mend this, run `just studies seeds`.");
}

#[test]
fn a_study_is_out_of_date_whatever_it_rests_on_that_changes() {
    for (path, old, new, cause) in [
        ("experiments/studies/vectorpack.yaml", "*_[0-9].vbp", "*_[0-8].vbp", "have been edited since"),
        ("data/published/falkenauer-optima.csv", "t120_00,40", "t120_00,41", "other published values"),
        (
            "data/outcomes/studies/falkenauer/origin.json",
            "\"search:effort=10000\": \"",
            "\"search:effort=10000\": \"0",
            "gives other results for `search",
        ),
        (
            "data/outcomes/studies/replication/agreement.csv",
            "3893",
            "3900",
            "To mend this, run `just replicate`",
        ),
    ] {
        let sandbox = stored_outcomes().with_only_studies(&["vectorpack", "falkenauer", "replication"]);
        sandbox.edit(path, old, new);
        sandbox.run("report").fails(2, cause);
    }
}

#[test]
fn outside_a_checkout_the_built_in_copies_serve() {
    let sandbox = Sandbox::new();
    for path in names().filter(|path| path.starts_with("data/outcomes") && !path.contains("/studies/")) {
        sandbox.write(path, file(path));
    }
    sandbox.run("report").fails(0, "from the copies built into vecpack");
    assert_eq!(sandbox.read("report/tables/table3.md"), file("report/tables/table3.md"));
    assert!(sandbox.path("data/outcomes/studies/fair/outcomes.csv").exists());
}

#[test]
fn outcomes_only_gives_the_same_outcomes_and_no_report() {
    let sandbox = Sandbox::checkout();
    for experiment in ["classes", "correlated", "known-optimum"] {
        sandbox.edit(&format!("experiments/{experiment}.yaml"), "runs: 100", "runs: 1");
    }
    sandbox.run("reproduce --outcomes-only --out now").ok();
    let path = "data/outcomes/worst-case/outcomes.csv";
    assert_eq!(sandbox.read(&format!("now/{path}")), file(path));
    assert!(
        sandbox
            .files("now")
            .keys()
            .all(|path| path.starts_with("data/outcomes") && !path.starts_with("data/outcomes/studies"))
    );
}

#[test]
fn a_slip_in_a_template_stops_reproduce_before_it_computes() {
    let sandbox = Sandbox::checkout().with_only_studies(&[]);
    sandbox.edit("templates/article.md", "{{ n.proved }}", "{{ n.prooved }}");
    let outcome = sandbox.run("reproduce");
    assert!(!outcome.stderr.contains("computed"));
    outcome.fails(2, "prooved");
}

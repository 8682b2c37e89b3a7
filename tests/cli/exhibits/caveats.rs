//! What an exhibit says about missing results and unequal chances.

use super::{exported, with_case, words_of};
use crate::sandbox::Sandbox;

const RUN: &str = "run m.yaml --out out --allow-external";

/// Every kind, where `Rival` is a program that gives each item a bin, and crashes if their number matches a pattern.
fn with_crashes_on(items: &str, further_lines: &str) -> Sandbox {
    let script = format!(
        "n=$(sed -n 3p \"$1\"); case $n in {items}) exit 1;; esac\n\
         echo $n; while [ $n -gt 0 ]; do n=$((n - 1)); echo 1 $n; done\n"
    );
    let program = "programs: { rival: { command: [sh, rival.sh] } }\n";
    let sandbox = with_case("every-kind", &format!("{further_lines}{program}")).with("rival.sh", script);
    sandbox.edit("m.yaml", "Rival: next-fit", "Rival: rival");
    sandbox
}

/// Each file of each exhibit but the table of failures, with its words.
fn all_forms(sandbox: &Sandbox) -> Vec<(String, String)> {
    let figures = exported(sandbox, "figures", ".svg").into_iter().map(|(name, svg)| (name, words_of(&svg)));
    let others = [exported(sandbox, "tables", ""), exported(sandbox, "figures", ".csv")].concat();
    figures.chain(others).filter(|(name, _)| !name.starts_with("m-failures")).collect()
}

#[test]
#[cfg(unix)]
fn every_form_of_every_kind_says_how_many_instances_it_covers() {
    let sandbox = with_crashes_on("30", "");
    sandbox.run(RUN).fails(0, "figure `parameters`: This covers 4 of 6 instances.");
    let forms = all_forms(&sandbox);
    assert_eq!(forms.len(), 18 * 4 + 10 * 3);
    for (name, words) in forms {
        assert!(words.contains("This covers 4 of 6 instances."), "{name}:\n{words}");
    }
    for page in ["README.md", "index.html"] {
        assert_eq!(
            sandbox.read(&format!("out/{page}")).matches("An external program failed on the rest.").count(),
            28
        );
    }
    // The CSV files are still one plain table each.
    assert_eq!(sandbox.records("out/tables/totals.csv")[1]["Configuration"], "FFD");
    assert!(sandbox.read("out/tables/m-failures.csv").contains("\nRival,crash,"));
}

#[test]
#[cfg(unix)]
fn a_label_without_any_result_is_named_wherever_it_is_missed() {
    let sandbox = with_crashes_on("*", "  duel: { kind: critical_difference, rows: [FFD, Rival] }\n");
    sandbox.edit("m.yaml", "tables:\n", "tables:\n  others: { kind: excess, rows: [FFD, Box] }\n");
    sandbox.run(RUN).ok();
    for (name, words) in all_forms(&sandbox) {
        let shows_rival = !["classes.", "demands.", "others."].iter().any(|start| name.starts_with(start));
        let is_named = words.contains("Left out because no run gave a packing: Rival.");
        assert_eq!(is_named, shows_rival, "{name}:\n{words}");
        assert!(!words.contains("This covers"), "{name}");
    }
    assert!(sandbox.read("out/README.md").contains("Too few results are left: this kind needs two or more"));
}

#[test]
#[cfg(unix)]
fn an_exhibit_that_loses_all_its_instances_is_still_written_and_says_so() {
    let sandbox = with_crashes_on("30", "  lost: { kind: gaps, instances: '*_30_*' }\n");
    sandbox.edit("m.yaml", "tables:\n", "tables:\n  lost: { kind: excess, instances: '*_30_*' }\n");
    sandbox.run(RUN).ok();
    for file in ["tables/lost.md", "tables/lost.tex", "figures/lost.svg"] {
        assert!(sandbox.read(&format!("out/{file}")).contains("This covers 0 of 2 instances."), "{file}");
    }

    // Without a training instance, nothing is chosen, and so no held-out result may be shown.
    sandbox.write("m.yaml", sandbox.read("m.yaml") + "tuning: { train: '*_30_*' }\n");
    sandbox.edit("m.yaml", "  lost: { kind: gaps, instances: '*_30_*' }\n", "");
    sandbox.edit("m.yaml", "  lost: { kind: excess, instances: '*_30_*' }\n", "");
    sandbox.run(RUN).ok();
    assert!(sandbox.read("out/tables/excess.md").contains("This covers 0 of 4 instances."));
}

#[test]
fn every_kind_that_gives_one_side_more_tries_says_so() {
    let sandbox = with_case("every-kind", "");
    sandbox.run(RUN).ok();
    let lopsided = |folder: &str, ending: &str| -> String {
        let files = exported(&sandbox, folder, ending).into_iter();
        let names = files.filter(|(_, content)| content.contains("This comparison is lopsided"));
        names.map(|(name, _)| name.replace(ending, "")).collect::<Vec<String>>().join(" ")
    };
    let tables =
        "categories detail detail_over_seeds effects excess gaps head_to_head ratios seeds wilcoxon wins";
    assert_eq!([lopsided("tables", ".md"), lopsided("tables", ".tex")], [tables; 2]);
    assert_eq!(lopsided("figures", ".column.svg"), "categories gaps profile seeds");
    assert!(
        sandbox
            .read("out/tables/categories.md")
            .contains("the new group takes the best of 12 results, and FFD has only 1.")
    );
    assert!(sandbox.read("out/tables/detail.md").contains("Box takes the best of 3 results"));
}

#[test]
fn the_advice_on_a_lopsided_table_of_excess_makes_it_fair() {
    let sandbox = with_case("paper", "");
    sandbox.run(RUN).fails(0, "set “judge: mean” and “configuration: each”");
    assert!(
        sandbox
            .read("out/tables/excess.tex")
            .contains("Box takes the best of 60 results, and FFD has only 1.")
    );

    for kind in ["excess", "gaps"] {
        sandbox.edit(
            "m.yaml",
            &format!("kind: {kind},"),
            &format!("kind: {kind}, judge: mean, configuration: each,"),
        );
    }
    sandbox.run("report m.yaml --out out").ok();
    for file in ["tables/excess.md", "figures/gaps.svg"] {
        assert!(!sandbox.read(&format!("out/{file}")).contains("lopsided"), "{file}");
    }
    // Each row is now one of the totals, measured from the bound.
    let value = |table: &str, row: usize, column: &str| -> f64 {
        sandbox.records(&format!("out/tables/{table}.csv"))[row][column].parse().unwrap()
    };
    assert_eq!(sandbox.records("out/tables/excess.csv")[6]["Algorithm"], "Box box=16");
    let above = 100.0 * (value("totals", 7, "Total") / value("totals", 0, "Total") - 1.0);
    assert!((value("excess", 6, "All") - above).abs() < 0.01);
}

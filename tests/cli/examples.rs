//! The manifests of `experiments/examples/`, which the recipes show.

use crate::sandbox::{Sandbox, project_file};

fn as_in_the_recipes(name: &str) -> String {
    let path = format!("experiments/examples/{name}.yaml");
    let manifest = std::fs::read_to_string(project_file(&path)).unwrap();
    let recipes = std::fs::read_to_string(project_file("docs/recipes.md")).unwrap();
    assert!(
        recipes.contains(manifest.split_once('\n').unwrap().1),
        "the recipes do not show {path} as it is"
    );
    manifest
}

fn run(name: &str) -> Sandbox {
    let sandbox = Sandbox::new().with("m.yaml", as_in_the_recipes(name));
    let outcome = sandbox.run("run m.yaml --out out --pdf");
    assert!(!outcome.stderr.contains("note:"), "{}", outcome.stderr);
    outcome.ok();
    sandbox
}

#[test]
fn an_idea_is_tuned_and_ranked_beside_the_papers_five() {
    let sandbox = run("formula");
    insta::assert_snapshot!(sandbox.read("out/tables/m-tuning.csv") + &sandbox.read("out/tables/ranks.csv"));
}

/// `formulas.rs` runs it where its data is at hand.
#[test]
fn online_packing() {
    let sandbox = Sandbox::new().with("m.yaml", as_in_the_recipes("funsearch"));
    sandbox.run("run m.yaml --dry-run").fails(2, "Either add --fetch");
}

#[test]
fn skewed_demands() {
    insta::assert_snapshot!(run("skewed").read("out/tables/excess.csv"));
}

#[test]
fn a_page_without_categories_has_no_columns_for_them() {
    let page = run("skewed").read("out/index.html");
    let (_, table) = page.split_once("<table id=\"instances\">").unwrap();
    assert!(table.contains("Best bound</button></th><th><button>Fewest</button></th></tr>"));
    assert!(table.contains("<tr><td>m<td>machines_3d_400_1<td>machines<td>3<td>400<td>44<td>44<td>45</tr>"));
}

#[test]
fn time_against_size() {
    let sandbox = run("scaling");
    let rows = sandbox.records("out/tables/times.csv");
    assert_eq!(
        rows.iter().map(|row| &row["Algorithm"]).collect::<Vec<_>>(),
        ["Next fit", "FFD", "DotP", "DotP, weighted"]
    );
    assert!(rows.iter().all(|row| row["Exponent"].contains(" ± ") && row["16000 items"].ends_with('s')));
    assert_eq!(sandbox.records("out/figures/scaling.csv").len(), 4 * 6);
}

#[test]
fn tuning_and_then_ranking() {
    let sandbox = run("tuning");
    insta::assert_snapshot!(sandbox.read("out/tables/chosen.csv") + &sandbox.read("out/tables/ranks.csv"));
    assert_eq!(sandbox.read("out/figures/ranking.svg").matches("Critical difference").count(), 1);
}

//! The replication of the classic heuristics.

use std::collections::BTreeMap;

use vecpack::Algorithm;

use crate::bundled_data::data;
use crate::sandbox::{Sandbox, project_file};

fn study() -> Sandbox {
    Sandbox::new()
        .with_copy("data/outcomes/studies/baselines", "out")
        .with_copy("data/published", ".")
        .with("m.yaml", std::fs::read(project_file("experiments/studies/baselines.yaml")).unwrap())
}

#[test]
fn each_label_is_the_vectorpack_name_of_its_spec() {
    let sandbox = study();
    let manifest: serde_yaml::Value = serde_yaml::from_str(&sandbox.read("m.yaml")).unwrap();
    for row in sandbox.records("vectorpack-totals.csv") {
        let spec = manifest["algorithms"][&row["Algorithm"]].as_str().unwrap().replace(",ties=random", "");
        assert_eq!(spec.parse::<Algorithm>().unwrap(), row["Algorithm"].parse().unwrap());
    }
}

#[test]
fn the_totals_agree_with_the_published_ones() {
    let sandbox = study();
    sandbox.run("report m.yaml --out out").ok();
    let rows = sandbox.records("out/tables/baselines-totals.csv");
    assert!(rows.len() >= 24);
    for row in rows {
        let [ours, published] = ["Ours", "Published"].map(|column| row[column].parse::<f64>().unwrap());
        assert!((ours / published - 1.0).abs() <= 0.003, "{row:?}");
    }
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn the_published_totals_are_those_of_the_published_results() {
    let path = data().join("vectorpack/New_multidim_full.csv");
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_path(path).unwrap();
    let results: Vec<BTreeMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(results.len(), 1080);
    for row in study().records("vectorpack-totals.csv") {
        let bins = |result: &BTreeMap<String, String>| {
            result[&row["Algorithm"]].parse::<u64>().or_else(|_| result["FF"].parse()).unwrap()
        };
        assert_eq!(results.iter().map(bins).sum::<u64>().to_string(), row["Published"]);
    }
}

//! Snapshots of the paper's full protocol. `just snapshots` reviews a change to them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::sync::LazyLock;

use insta::assert_snapshot;
use sha2::{Digest, Sha256};

use crate::sandbox::{Outcome, Sandbox};

const EXPERIMENTS: [&str; 4] = ["classes", "correlated", "known-optimum", "worst-case"];

/// A checkout after `vecpack reproduce`, and what that said.
static REPRODUCED: LazyLock<(BTreeMap<std::path::PathBuf, String>, Outcome)> = LazyLock::new(|| {
    // `just snapshots` asks for reuse, so that only the changed algorithm runs. The tests themselves compute every row.
    let reuses = std::env::var_os("VECPACK_TESTS_REUSE").is_some();
    let sandbox = if reuses {
        Sandbox::checkout().with_copy("data/outcomes", "data/outcomes")
    } else {
        Sandbox::checkout()
    };
    let outcome = sandbox.run(if reuses { "reproduce --reuse" } else { "reproduce" });
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    (sandbox.files(""), outcome)
});

pub fn said() -> &'static str {
    &REPRODUCED.1.stderr
}

pub fn printed() -> &'static str {
    &REPRODUCED.1.stdout
}

pub fn names() -> impl Iterator<Item = &'static str> {
    REPRODUCED.0.keys().map(|path| path.to_str().unwrap())
}

pub fn file(path: &str) -> &'static str {
    &REPRODUCED.0[std::path::Path::new(path)]
}

/// The rows of one of an experiment's files without any additions, so that adding something changes no snapshot.
fn rows_of_the_paper(experiment: &str, name: &str) -> Vec<BTreeMap<String, String>> {
    static PAPERS: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
        let instances = file("data/outcomes/studies/seeds/instances.csv").lines();
        let instances =
            instances.filter_map(|line| Some(line.strip_prefix("seed1/")?.split(',').next()?.to_owned()));
        instances
            .chain(rows("studies/seeds", "groups").into_iter().map(|row| row["algorithm"].clone()))
            .collect()
    });
    // A ninth or tenth class of classes.yaml has the names of a correlated one.
    let is_namesake =
        |name: &str| experiment == "classes" && (name.starts_with("class9_") || name.starts_with("class10_"));
    let mut rows = rows(experiment, name);
    rows.retain(|row| {
        !is_namesake(&row["instance"])
            && ["instance", "algorithm"]
                .iter()
                .filter_map(|&column| row.get(column))
                .all(|it| PAPERS.contains(it))
    });
    rows
}

fn rows(experiment: &str, name: &str) -> Vec<BTreeMap<String, String>> {
    let text = file(&format!("data/outcomes/{experiment}/{name}.csv"));
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// Additions are welcome in the manifests, so the protocol is read from what the paper's tables and the studies show.
#[test]
fn the_protocol_is_the_papers() {
    for (table, instances) in [("table3", ",360\n"), ("table7", ",108\n")] {
        assert!(file(&format!("report/tables/{table}.csv")).ends_with(instances));
    }
    assert_eq!(rows("studies/seeds", "instances").len(), 30 * (360 + 108 + 90 + 5));
    let origin: serde_json::Value =
        serde_json::from_str(file("data/outcomes/studies/seeds/origin.json")).unwrap();
    let groups = rows("studies/seeds", "groups");
    let runs: u64 = groups.iter().map(|member| origin["runs"][&member["algorithm"]].as_u64().unwrap()).sum();
    assert_eq!(runs, 6 + 8 + 14 * 100);
}

#[test]
fn category_tables() {
    for table in ["table3", "table7", "optimum-categories"] {
        assert_snapshot!(table, file(&format!("report/tables/{table}.md")));
    }
}

/// One line to a configuration, so a changed algorithm changes only its own lines.
#[test]
fn total_bins_of_all_runs_by_algorithm_and_class() {
    for experiment in EXPERIMENTS {
        let classes: BTreeMap<_, _> = rows(experiment, "instances")
            .into_iter()
            .map(|row| (row["instance"].clone(), row["class"].clone()))
            .collect();
        let mut totals: BTreeMap<String, BTreeMap<&str, u64>> = BTreeMap::new();
        for row in rows_of_the_paper(experiment, "outcomes") {
            let bins = row["bins"].parse::<u64>().unwrap() * row["runs"].parse::<u64>().unwrap();
            *totals
                .entry(row["algorithm"].clone())
                .or_default()
                .entry(&classes[&row["instance"]])
                .or_default() += bins;
        }
        let mut table = format!("{:29}", "");
        totals.values().next().unwrap().keys().for_each(|class| write!(table, "{class:>9}").unwrap());
        for (algorithm, by_class) in &totals {
            write!(table, "\n{algorithm:29}").unwrap();
            by_class.values().for_each(|total| write!(table, "{total:>9}").unwrap());
        }
        assert_snapshot!(format!("bins-{experiment}"), format!("algorithm{}", &table[9..]));
    }
}

#[test]
fn digests_of_the_generated_instances() {
    let mut hashes: BTreeMap<String, Sha256> = BTreeMap::new();
    for row in EXPERIMENTS.iter().flat_map(|experiment| rows_of_the_paper(experiment, "instances")) {
        hashes.entry(format!("{} {}-D", row["class"], row["dimensions"])).or_default().update(&row["digest"]);
    }
    let lines: Vec<_> =
        hashes.into_iter().map(|(group, hash)| format!("{group:14}{:.16x}", hash.finalize())).collect();
    assert_snapshot!("instances", lines.join("\n"));
}

#[test]
fn generate_and_pack_replay_a_row_of_the_outcomes() {
    let sandbox = Sandbox::new();
    sandbox.run("generate class6_3d_400_2 --out one.json").ok();
    let histogram = sandbox
        .run("pack one.json -a ffd-groups:groups=6 --runs 100 --seed 1 --format json")
        .json()["histogram"]
        .clone();
    let outcomes = rows("classes", "outcomes").into_iter();
    let outcomes = outcomes
        .filter(|row| row["instance"] == "class6_3d_400_2" && row["algorithm"] == "ffd-groups:groups=6");
    let expected: BTreeMap<_, _> =
        outcomes.map(|row| (row["bins"].clone(), row["runs"].parse::<u64>().unwrap())).collect();
    assert!(expected.len() > 1);
    assert_eq!(histogram, serde_json::json!(expected));
}

/// A checkout that has all outcomes and no report.
pub fn stored_outcomes() -> Sandbox {
    let sandbox = Sandbox::checkout();
    names().filter(|path| path.starts_with("data/outcomes")).for_each(|path| sandbox.write(path, file(path)));
    sandbox
}

/// A change to `quick` or `search` shows here, although the paper's experiments do not run them.
#[test]
fn total_bins_and_bounds_of_search() {
    let manifest = "seed: 1
bound_effort: 30
instances:
  - uniform:
      dimensions: [1, 3, 6]
      items: 150
      examples: 2
      classes:
        large: { capacity: 1000, demand: [1, 1000] }
        medium: { capacity: 1000, demand: [100, 400] }
        small: { capacity: 1000, demand: [25, 100] }
  - uniform: { dimensions: 3, items: 5000, classes: { many: { capacity: 1000, demand: [100, 400] } } }
algorithms: { All: [quick, 'search:effort=10', 'search:effort=100'] }
tables:
  bins: { kind: totals, by: class }
  bounds: { kind: bounds, by: class }
";
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out out").ok();
    assert_snapshot!(
        "search",
        sandbox.read("out/tables/bins.csv") + "\n" + &sandbox.read("out/tables/bounds.csv")
    );
}

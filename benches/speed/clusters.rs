//! Large dumps of Kubernetes clusters, with and without rules.

use std::ffi::OsString;

use serde_json::{Value, json};

use crate::measure::{Bench, VECPACK, median};

const PODS_PER_NODE: usize = 30;
const POOLS: usize = 10;

/// `BASELINE` may name another build of vecpack, which then packs the dump without rules too.
pub fn scaling(bench: &Bench) {
    let [plain, ruled, small] = [(150_000, false), (150_000, true), (15_000, true)]
        .map(|(pods, has_rules)| dump(bench, pods, has_rules));
    let pack = |files: &str| format!("pack {files} --format json");
    // The pods are their own placement, so this reads them twice and searches nothing.
    let verify =
        |files: &str| format!("verify {files} {} --format json", files.split(' ').next().expect("the pods"));
    let mut runs: Vec<(&str, OsString, String)> = vec![
        ("`pack`, no rules", VECPACK.into(), pack(&plain)),
        ("`pack`, with rules", VECPACK.into(), pack(&ruled)),
        ("`verify`, a tenth, with rules", VECPACK.into(), verify(&small)),
        ("`verify`, with rules", VECPACK.into(), verify(&ruled)),
    ];
    runs.extend(
        std::env::var_os("BASELINE").map(|other| ("`pack` of `BASELINE`, no rules", other, pack(&plain))),
    );

    let mut times: Vec<Vec<f64>> = vec![Vec::new(); runs.len()];
    for _ in 0..3 {
        runs.iter()
            .zip(&mut times)
            .for_each(|((_, program, arguments), times)| times.push(bench.run(program, arguments).1));
    }
    println!("| Work | Time | Peak memory | Nodes used | Bound |\n|:--|--:|--:|--:|--:|");
    for ((title, program, arguments), times) in runs.iter().zip(times) {
        let (answer, peak) = bench.run_for_peak(program, arguments).expect("GNU time is installed");
        let answer: Value = serde_json::from_str(&answer).expect("an answer");
        let count = |field: &str| answer.get(field).map(Value::to_string).unwrap_or_default();
        println!(
            "| {title} | {:.1} s | {peak:.0} MB | {} | {} |",
            median(times),
            count("bins"),
            count("lower_bound")
        );
    }
}

/// Writes running pods of 2 KB each and their nodes, and gives the arguments that name them.
fn dump(bench: &Bench, pods: usize, has_rules: bool) -> String {
    let [of_pods, of_nodes] = ["pods", "nodes"].map(|what| format!("{what}-{pods}-{has_rules}.json"));
    let nodes = pods / PODS_PER_NODE;
    let write = |file: &str, objects: Vec<String>| {
        let list = format!(r#"{{"apiVersion": "v1", "kind": "List", "items": [{}]}}"#, objects.join(",\n"));
        std::fs::write(bench.path(file), list).expect("a dump");
    };
    write(&of_nodes, (0..nodes).map(|number| node(number, has_rules).to_string()).collect());
    write(&of_pods, (0..pods).map(|number| pod(number, nodes, has_rules).to_string()).collect());
    format!("{of_pods} --bins {of_nodes}")
}

/// The first pool is tainted.
fn node(number: usize, has_rules: bool) -> Value {
    let taint = (has_rules && number.is_multiple_of(POOLS))
        .then(|| json!({"key": "special", "effect": "NoSchedule"}));
    json!({
        "kind": "Node",
        "metadata": {"name": format!("node-{number}"), "labels": {"pool": format!("pool-{}", number % POOLS)}},
        "spec": {"taints": Vec::from_iter(taint)},
        "status": {"allocatable": {"cpu": "32", "memory": "128Gi", "pods": "110"}},
    })
}

/// Each app has 30 replicas in one pool. With rules, nine in ten apps select that pool and avoid their own replicas.
fn pod(number: usize, nodes: usize, has_rules: bool) -> Value {
    let (app, pool) = (number / 30, number / 30 % POOLS);
    let requests = json!({"cpu": format!("{}m", 100 + app * 7 % 12 * 100), "memory": format!("{}Mi", 256 + app * 13 % 19 * 256)});
    let variables: Vec<Value> =
        (0..20).map(|it| json!({"name": format!("SETTING_{it}"), "value": "x".repeat(40)})).collect();
    let labels = json!({"app": format!("app-{app}")});
    let mut spec = json!({
        "nodeName": format!("node-{}", (app / POOLS * 30 + number % 30) % (nodes / POOLS) * POOLS + pool),
        "containers": [{"name": "main", "env": variables, "resources": {"requests": requests}}],
    });
    if has_rules && app / POOLS % 10 != 9 {
        let term = json!({"labelSelector": {"matchLabels": labels}, "topologyKey": "kubernetes.io/hostname"});
        spec["nodeSelector"] = json!({"pool": format!("pool-{pool}")});
        spec["affinity"] =
            json!({"podAntiAffinity": {"requiredDuringSchedulingIgnoredDuringExecution": [term]}});
    }
    spec["tolerations"] =
        Value::from_iter((pool == 0).then(|| json!({"key": "special", "operator": "Exists"})));
    let owner = json!({"kind": "ReplicaSet", "name": format!("app-{app}-5d9c7")});
    let metadata = json!({"name": format!("app-{app}-{number}"), "namespace": "shop", "labels": labels, "ownerReferences": [owner]});
    json!({"kind": "Pod", "metadata": metadata, "spec": spec, "status": {"phase": "Running"}})
}

//! Which pods may share a node, by their anti-affinities and their host ports.

use serde_json::{Value, json};
use vecpack::formats::{BinTable, Format, PackingFormat, ReadOptions, Workload, parse, write, write_packing};
use vecpack::{Algorithm, SolveOptions, solve};

/// A Deployment whose pods have the label `app` with its name, which may have a namespace in front.
fn deployment(name: &str, replicas: u32, mut spec: Value) -> Value {
    let (namespace, name) = name.split_once('/').unwrap_or(("default", name));
    spec["containers"] = spec.get("containers").cloned().unwrap_or(json!([{}]));
    let template = json!({"metadata": {"labels": {"app": name, "tier": "back"}}, "spec": spec});
    json!({"kind": "Deployment", "metadata": {"name": name, "namespace": namespace}, "spec": {"replicas": replicas, "template": template}})
}

fn avoiding(terms: &[Value]) -> Value {
    json!({"affinity": {"podAntiAffinity": {"requiredDuringSchedulingIgnoredDuringExecution": terms}}})
}

fn term(labels: Value, more: Value) -> Value {
    let mut term = json!({"labelSelector": {"matchLabels": labels}, "topologyKey": "kubernetes.io/hostname"});
    term.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap());
    term
}

fn read(objects: &[Value]) -> Workload {
    let options = ReadOptions::default().capacities("pods=100".parse().unwrap());
    parse(json!(objects).to_string().as_bytes(), &options).unwrap()
}

/// The bins that the objects need, and whether all their rules were checked.
fn outcome(objects: &[Value]) -> (usize, bool) {
    let workload = read(objects);
    let solution = solve(&workload, SolveOptions::default()).unwrap();
    assert!(solution.is_optimal());
    (solution.bin_count(), workload.unchecked().is_empty())
}

#[test]
fn a_term_reaches_the_pods_and_the_namespaces_that_kubernetes_says() {
    let by_name = json!({"matchLabels": {"kubernetes.io/metadata.name": "one"}});
    for (more, expected) in [
        (json!({}), (4, true)),
        (json!({"namespaces": ["one", "two"]}), (6, true)),
        (json!({"namespaceSelector": {}}), (6, true)),
        (json!({"namespaceSelector": by_name, "namespaces": ["two"]}), (6, true)),
        (json!({"namespaceSelector": {"matchLabels": {"team": "x"}}}), (1, false)),
        (json!({"matchLabelKeys": ["app"]}), (2, true)),
        (json!({"matchLabelKeys": ["pod-template-hash"]}), (2, true)),
        (json!({"matchLabelKeys": ["absent"]}), (4, true)),
        (json!({"mismatchLabelKeys": ["app"]}), (1, false)),
        (json!({"topologyKey": "topology.kubernetes.io/zone"}), (1, false)),
        (json!({"labelSelector": {}}), (4, true)),
        (json!({"labelSelector": null}), (1, true)),
    ] {
        let spec = avoiding(&[term(json!({"tier": "back"}), more.clone())]);
        assert_eq!(
            outcome(&["one/a", "one/b", "two/c"].map(|name| deployment(name, 2, spec.clone()))),
            expected,
            "{more}"
        );
    }
}

#[test]
fn a_term_about_other_pods_is_kept_if_both_sides_are_apart_anyway() {
    let [a, b] = ["a", "b"].map(|app| term(json!({"app": app}), json!({})));
    let outcome = |of_a: (u32, &[&Value]), of_b: (u32, &[&Value])| {
        let spec = |terms: &[&Value]| avoiding(&Vec::from_iter(terms.iter().copied().cloned()));
        outcome(&[deployment("a", of_a.0, spec(of_a.1)), deployment("b", of_b.0, spec(of_b.1))])
    };
    assert_eq!(outcome((1, &[&b]), (1, &[])), (2, true));
    assert_eq!(outcome((3, &[&a, &b]), (2, &[&b])), (5, true));
    assert_eq!(outcome((3, &[&a]), (2, &[&b])), (3, true));
    // Two bins are right here, and one group for all would prove that four are needed.
    assert_eq!(outcome((1, &[&b]), (3, &[])), (1, false));
    assert_eq!(outcome((3, &[&b]), (1, &[])), (1, false));
}

#[test]
fn what_a_template_or_a_node_cannot_decide_is_unchecked() {
    let mut database = deployment("db", 2, json!({}));
    database["kind"] = json!("StatefulSet");
    let spec = avoiding(&[term(json!({"statefulset.kubernetes.io/pod-name": "db-0"}), json!({}))]);
    assert_eq!(outcome(&[database, deployment("a", 1, spec)]), (1, false));

    // A template that names its node is not scheduled, so its replicas run there in spite of their anti-affinity.
    let mut bound = avoiding(&[term(json!({"app": "a"}), json!({}))]);
    bound["nodeName"] = json!("x");
    assert_eq!(outcome(&[deployment("a", 2, bound)]), (1, false));

    let labels = json!({"kubernetes.io/hostname": "same"});
    let node = |name: &str| json!({"kind": "Node", "metadata": {"name": name, "labels": labels}, "status": {"allocatable": {"pods": 9}}});
    let options = ReadOptions::default().bins(BinTable::new(json!([node("x"), node("y")]).to_string()));
    let pods = deployment("a", 2, avoiding(&[term(json!({"app": "a"}), json!({}))]));
    assert_eq!(
        parse(pods.to_string().as_bytes(), &options).unwrap().unchecked(),
        ["the `podAntiAffinity` of `a`"]
    );
}

#[test]
fn ports_conflict_by_number_protocol_and_address() {
    let with = |port: Value| json!({"containers": [{"ports": [port]}]});
    let web = with(json!({"containerPort": 8080, "hostPort": 80, "hostIP": "10.0.0.1"}));
    let of_init =
        |policy: Value| json!({"initContainers": [{"restartPolicy": policy, "ports": [{"hostPort": 80}]}]});
    for (other, bins) in [
        (with(json!({"hostPort": 80})), 2),
        (with(json!({"hostPort": 80, "protocol": "TCP", "hostIP": "0.0.0.0"})), 2),
        (with(json!({"hostPort": 80, "hostIP": "10.0.0.1"})), 2),
        (with(json!({"hostPort": 80, "hostIP": "10.0.0.2"})), 1),
        (with(json!({"hostPort": 80, "protocol": "UDP"})), 1),
        (with(json!({"containerPort": 80})), 1),
        (json!({"hostNetwork": true, "containers": [{"ports": [{"containerPort": 80}]}]}), 2),
        (of_init(json!("Always")), 2),
        (of_init(json!(null)), 1),
    ] {
        assert_eq!(
            outcome(&[deployment("a", 1, web.clone()), deployment("b", 1, other.clone())]),
            (bins, true),
            "{other}"
        );
    }

    let mut daemon = deployment("d", 1, with(json!({"hostPort": 80})));
    daemon["kind"] = json!("DaemonSet");
    assert_eq!(outcome(&[deployment("a", 1, json!({})), daemon.clone()]), (1, true));
    assert_eq!(read(&[deployment("a", 1, web), daemon]).unchecked(), ["the `hostPort` of `a`, `d`"]);
}

#[test]
fn a_program_that_packs_pods_with_a_heuristic_keeps_working() {
    let workload = read(&[deployment("a", 3, avoiding(&[term(json!({"app": "a"}), json!({}))]))]);
    let ffd: Algorithm = "ffd".parse().unwrap();
    let solution = solve(&workload, SolveOptions::default().algorithm(ffd)).unwrap();
    assert_eq!(solution.bin_count(), 1);
    assert_eq!(workload.pod_rules(), ["the `podAntiAffinity` of `a`"]);
    write_packing(&workload, solution.packing(), PackingFormat::Csv, Vec::new()).unwrap();
    write(&workload, Format::Vbp, Vec::new()).unwrap();
}

//! The nodes that a pod may use, by selectors, node affinity, taints and tolerations.

use serde_json::{Value, json};
use vecpack::formats::{BinTable, ReadOptions, Workload, parse, parse_packing};
use vecpack::{SolveOptions, solve};

fn node(name: &str, labels: Value, spec: Value) -> Value {
    let metadata = json!({"name": name, "labels": labels});
    json!({"kind": "Node", "metadata": metadata, "spec": spec, "status": {"allocatable": {"cpu": 4}}})
}

fn nodes() -> ReadOptions {
    let taint = |key: &str, effect: &str| json!({"taints": [{"key": key, "value": "v", "effect": effect}]});
    let nodes = json!([
        node("a", json!({"zone": "x", "cores": "8"}), json!({})),
        node("b", json!({"zone": "y", "cores": "64"}), taint("shy", "PreferNoSchedule")),
        node("c", json!({"disk": "ssd"}), json!({})),
        node("t", json!({"zone": "x"}), taint("gpu", "NoSchedule")),
        node("u", json!({}), taint("node.kubernetes.io/not-ready", "NoExecute")),
    ]);
    ReadOptions::default().bins(BinTable::new(nodes.to_string()))
}

fn pod(name: &str, mut spec: Value) -> Value {
    spec["containers"] = json!([{"resources": {"requests": {"cpu": 1}}}]);
    json!({"kind": "Pod", "metadata": {"name": name}, "spec": spec})
}

fn read(objects: &[Value]) -> Workload {
    parse(json!(objects).to_string().as_bytes(), &nodes()).unwrap()
}

#[test]
fn a_pod_may_use_exactly_the_nodes_that_kubernetes_allows() {
    let terms = |terms: Value| json!({"affinity": {"nodeAffinity": {"requiredDuringSchedulingIgnoredDuringExecution": {"nodeSelectorTerms": terms}}}});
    let test = |key: &str, operator: &str, values: &[&str]| json!({"key": key, "operator": operator, "values": values});
    let all = |tests: &[Value]| json!({"matchExpressions": tests});
    let tolerating = |toleration: Value| json!({"tolerations": [toleration]});
    for (spec, expected) in [
        (json!({}), "abc"),
        (json!({"nodeSelector": {"zone": "x"}}), "a"),
        (json!({"nodeSelector": {"zone": "x", "disk": "ssd"}}), ""),
        (json!({"nodeSelector": {"kubernetes.io/os": "linux", "kubernetes.io/hostname": "c"}}), "c"),
        (json!({"nodeSelector": {"zone": "x"}, "nodeName": "t"}), "at"),
        (terms(json!([all(&[test("zone", "In", &["x", "y"])])])), "ab"),
        (terms(json!([all(&[test("zone", "NotIn", &["x"])])])), "bc"),
        (terms(json!([all(&[test("zone", "DoesNotExist", &[])])])), "c"),
        (terms(json!([all(&[test("zone", "Exists", &[]), test("cores", "Gt", &["8"])])])), "b"),
        (terms(json!([all(&[test("cores", "Lt", &["9"])]), all(&[test("disk", "Exists", &[])]), {}])), "ac"),
        (terms(json!([{"matchFields": [test("metadata.name", "In", &["b"])]}])), "b"),
        (terms(json!([{}])), ""),
        (tolerating(json!({"operator": "Exists"})), "abctu"),
        (tolerating(json!({"operator": "Exists", "effect": "NoExecute"})), "abcu"),
        (tolerating(json!({"key": "gpu", "value": "v"})), "abct"),
        (tolerating(json!({"key": "gpu", "value": "w"})), "abc"),
        (tolerating(json!({"key": "gpu", "operator": "Exists", "effect": "NoExecute"})), "abc"),
    ] {
        let workload = read(&[pod("p", spec.clone())]);
        let is_valid = |node: &char| {
            parse_packing(format!("name,node\np,{node}\n").as_bytes(), &workload, &nodes()).is_ok()
        };
        assert_eq!("abctu".chars().filter(is_valid).collect::<String>(), expected, "{spec}");
        assert_eq!(
            solve(&workload, SolveOptions::default()).unwrap().unplaced_bound(),
            usize::from(expected.is_empty())
        );
        assert!(workload.unchecked().is_empty());
    }
}

#[test]
fn a_daemon_set_comes_off_the_nodes_that_it_runs_on() {
    let room =
        |objects: &[Value]| read(objects).bin_types().iter().map(|it| it.capacities()[0]).collect::<Vec<_>>();
    let template = |spec: Value| json!({"kind": "DaemonSet", "metadata": {"name": "d"}, "spec": {"template": pod("", spec)}});
    let app = pod("p", json!({"nodeName": "a"}));
    assert_eq!(room(&[app.clone(), template(json!({}))]), [3, 3, 3, 4, 3]);
    assert_eq!(room(&[app.clone(), template(json!({"nodeSelector": {"zone": "x"}}))]), [3, 4, 4, 4, 4]);
    assert_eq!(
        room(&[app.clone(), template(json!({"nodeSelector": {"kubernetes.io/os": "windows"}}))]),
        [4; 5]
    );

    // Its pods show that it does not run on `a`. Nothing runs on `c` or `u` yet, so there its rules decide.
    let mut daemon = pod("d-1", json!({"nodeName": "b"}));
    daemon["metadata"]["ownerReferences"] = json!([{"kind": "DaemonSet", "name": "d"}]);
    assert_eq!(room(&[app, daemon, template(json!({}))]), [4, 3, 3, 4, 3]);
}

#[test]
fn a_static_pod_does_not_open_its_cordoned_node_to_others() {
    let nodes =
        json!([node("old", json!({}), json!({"unschedulable": true})), node("new", json!({}), json!({}))]);
    let mut etcd = pod("etcd", json!({"nodeName": "old"}));
    etcd["metadata"]["annotations"] = json!({"kubernetes.io/config.mirror": "1"});
    let options = ReadOptions::default().bins(BinTable::new(nodes.to_string()));
    let workload = parse(json!([etcd, pod("p", json!({}))]).to_string().as_bytes(), &options).unwrap();
    assert_eq!(solve(&workload, SolveOptions::default()).unwrap().bin_count(), 2);
}

#[test]
fn a_runtime_class_adds_its_selector_and_its_tolerations() {
    let scheduling =
        json!({"nodeSelector": {"zone": "x"}, "tolerations": [{"key": "gpu", "operator": "Exists"}]});
    let class = json!({"kind": "RuntimeClass", "metadata": {"name": "kata"}, "scheduling": scheduling});
    let workload = read(&[pod("p", json!({"runtimeClassName": "kata"})), class]);
    let verdict =
        |node: char| parse_packing(format!("name,node\np,{node}\n").as_bytes(), &workload, &nodes());
    assert_eq!("abctu".chars().filter(|&it| verdict(it).is_ok()).collect::<String>(), "at");
    assert!(verdict('b').unwrap_err().to_string().contains("kept off by its selector `zone=x`"));
}

#[test]
fn an_operator_that_kubernetes_refuses_is_an_error() {
    let terms = json!({"nodeSelectorTerms": [{"matchExpressions": [{"key": "zone", "operator": "in"}]}]});
    let spec =
        json!({"affinity": {"nodeAffinity": {"requiredDuringSchedulingIgnoredDuringExecution": terms}}});
    let error = parse(pod("p", spec).to_string().as_bytes(), &nodes()).unwrap_err().to_string();
    assert!(error.starts_with("line 1: Pod `p`: the operator for `zone` is `in`"), "{error}");
}

#[test]
fn a_cordoned_node_keeps_its_pods_and_takes_no_others() {
    let nodes =
        json!([node("shut", json!({}), json!({"unschedulable": true})), node("open", json!({}), json!({}))]);
    let options = ReadOptions::default().bins(BinTable::new(nodes.to_string()));
    let pods = json!([pod("old", json!({"nodeName": "shut"})), pod("new", json!({}))]).to_string();
    for (options, hosts, cause) in
        [(options.clone(), vec![1], "cordoned"), (options.pin_column("node"), vec![0, 1], "a cordon")]
    {
        let workload = parse(pods.as_bytes(), &options).unwrap();
        assert_eq!(solve(&workload, SolveOptions::default()).unwrap().packing().bin_types(), hosts);
        assert!(parse_packing(b"name,node\nold,shut\nnew,open\n", &workload, &options).is_ok());
        let error = parse_packing(b"name,node\nold,shut\nnew,shut\n", &workload, &options).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_waiting_pod_of_a_daemon_set_displaces_no_running_one() {
    let mut waiting = pod("d-1", json!({}));
    waiting["metadata"]["ownerReferences"] = json!([{"kind": "DaemonSet", "name": "d"}]);
    let workload = read(&[pod("p", json!({"nodeName": "a"})), waiting]);
    assert_eq!(workload.bin_types()[0].capacities(), [4]);
    assert_eq!(workload.unchecked(), ["the pods of DaemonSets that do not run yet: `d-1`"]);
}

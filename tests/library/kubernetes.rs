use serde_json::{Value, json};

use crate::exports::{check, options, read, refused, shares};

fn container(cpu: u32) -> Value {
    json!({"resources": {"requests": {"cpu": cpu}}})
}

fn sidecar(cpu: u32) -> Value {
    json!({"restartPolicy": "Always", "resources": {"requests": {"cpu": cpu}}})
}

fn pod(name: &str, spec: Value) -> Value {
    json!({"apiVersion": "v1", "kind": "Pod", "metadata": {"name": name}, "spec": spec})
}

fn maker(kind: &str, name: &str, cpu: u32, mut spec: Value) -> Value {
    spec["template"] =
        json!({"metadata": {"labels": {"app": name}}, "spec": {"containers": [container(cpu)]}});
    json!({"apiVersion": "apps/v1", "kind": kind, "metadata": {"name": name}, "spec": spec})
}

fn owned(name: &str, cpu: u32, kind: &str, owner: &str) -> Value {
    let mut pod = pod(name, json!({"containers": [container(cpu)]}));
    pod["metadata"]["ownerReferences"] = json!([{"kind": kind, "name": owner}]);
    pod
}

fn with(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}

/// The same objects in every form that `kubectl`, `jq` and Helm give them.
fn forms(objects: &[Value]) -> [String; 5] {
    let list = json!({"apiVersion": "v1", "kind": "List", "items": objects});
    [
        list.to_string(),
        json!(objects).to_string(),
        objects.iter().map(|it| format!("{it:#}\n")).collect(),
        serde_yaml::to_string(&list).unwrap(),
        objects
            .iter()
            .map(|it| format!("---\n# Source: a\n{}---\n", serde_yaml::to_string(it).unwrap()))
            .collect(),
    ]
}

#[track_caller]
fn check_all(objects: &[Value], expected: &str, note: &str) {
    forms(objects).iter().for_each(|text| check(text, &options("cpu=100"), expected, note));
}

#[test]
fn a_pods_demand_is_its_effective_request() {
    let limited = json!({"resources": {"limits": {"cpu": 7}}});
    for (spec, cpu) in [
        (json!({"containers": [container(1), container(2)]}), 3),
        (
            json!({"containers": [container(1), container(2)], "initContainers": [container(5), container(4)]}),
            5,
        ),
        (json!({"containers": [container(4)], "initContainers": [sidecar(2), container(3)]}), 6),
        (json!({"containers": [container(1)], "initContainers": [sidecar(2), container(8), sidecar(3)]}), 10),
        (json!({"containers": [container(1)], "initContainers": [container(8), sidecar(3)]}), 8),
        (
            json!({"containers": [container(1)], "initContainers": [container(8)], "overhead": {"cpu": "2000m"}}),
            10,
        ),
        (json!({"containers": [limited, {"resources": {"requests": {"cpu": 0}, "limits": {"cpu": 9}}}]}), 7),
        (
            json!({"containers": [container(1)], "resources": {"requests": {"cpu": 4}}, "overhead": {"cpu": 1}}),
            5,
        ),
        (json!({"containers": [container(1)], "resources": {"limits": {"cpu": 4}}}), 1),
        (json!({"containers": [{}], "resources": {"limits": {"cpu": 4}}}), 4),
    ] {
        check_all(&[pod("p", spec)], &format!("p:{cpu}"), "");
    }
    let mixed = pod(
        "p",
        json!({
            "containers": [{"resources": {"requests": {"cpu": 0.5}, "limits": {"memory": "1Gi", "nvidia.com/gpu": 1}}}],
            "initContainers": [{"resources": {"requests": {"cpu": "1", "memory": "100M"}}}],
        }),
    );
    check(mixed.to_string(), &options("cpu=4,memory=2Gi,nvidia.com/gpu=8,pods=10"), "p:25/50/12.5/10", "");
    check(
        mixed.to_string(),
        &options("memory=2G").binary_units(true),
        "p:50",
        "not checked: the requests for `cpu`",
    );
}

#[test]
fn objects_give_as_many_pods_as_run_at_once() {
    let complete = json!({"conditions": [{"type": "Complete", "status": "True"}]});
    let objects = [
        maker("Deployment", "a", 1, json!({})),
        maker("StatefulSet", "b", 2, json!({"replicas": 2})),
        maker("ReplicaSet", "c", 3, json!({"replicas": 0})),
        maker("Job", "d", 4, json!({"parallelism": 5, "completions": 2})),
        maker("Job", "e", 5, json!({"completions": 9})),
        maker("Job", "f", 6, json!({"suspend": true})),
        with(maker("Job", "g", 7, json!({})), "status", complete),
        with(pod("h", json!({"containers": [container(8)]})), "status", json!({"phase": "Failed"})),
        with(maker("Job", "i", 9, json!({})), "apiVersion", json!("batch.volcano.sh/v1alpha1")),
        json!({"apiVersion": "v1", "kind": "Service", "metadata": {"name": "j"}, "spec": {"replicas": "x"}}),
    ];
    for note in [
        "2 objects that had finished: `g`, `h`",
        "no pod to run: `c`, `f`",
        "1 × Job, 1 × Service",
        "not checked: the pods of the Job `i`",
    ] {
        check_all(&objects, "a:1 b:2 b:2 d:4 d:4 e:5", note);
    }
    let from_the_api = json!({"kind": "PodList", "items": [{"metadata": {"name": "a"}, "spec": {"containers": [container(1)]}}]});
    check(from_the_api.to_string(), &options("cpu=100"), "a:1", "");
}

#[test]
fn a_pod_and_its_owners_count_once() {
    let mut replica_set = maker("ReplicaSet", "web-5d9", 1, json!({"replicas": 2}));
    replica_set["metadata"]["ownerReferences"] = json!([{"kind": "Deployment", "name": "web"}]);
    let pods = ["x", "y"].map(|name| owned(name, 1, "ReplicaSet", "web-5d9"));
    let deployment = maker("Deployment", "web", 1, json!({"replicas": 2}));
    let all = [&pods[..], &[deployment, replica_set]].concat();
    check_all(&all, "x:1 y:1", "left out 2 objects whose pods or owners");
    check_all(&all[..3], "x:1 y:1", "left out 1 object whose pods or owners");
    check_all(&all[1..], "y:1 web:1", "left out 1 object whose pods or owners");
    check_all(&all[2..], "web:1 web:1", "left out 1 object whose pods or owners");
    check(&forms(&all)[0], &options("cpu=100").only_where("kind", "Deployment"), "web:1 web:1", "by `kind=");
    check_all(&pods, "x:1 y:1", "");
    check(&forms(&all)[0], &options("cpu=100").only_where("kind", "Pod"), "x:1 y:1", "by `kind=Pod`");
}

#[test]
fn a_template_does_not_bring_back_a_pod_that_was_left_out_for_its_node() {
    let mut pods = ["x", "y"].map(|name| owned(name, 1, "StatefulSet", "db"));
    pods.iter_mut().zip(["elm", "oak"]).for_each(|(pod, node)| pod["spec"]["nodeName"] = node.into());
    let all = [&pods[..], &[maker("StatefulSet", "db", 1, json!({"replicas": 2}))]].concat();
    check(&forms(&all)[0], &options("cpu=100").except_where("node", "elm"), "y:1", "by `node!=elm`");

    // The pods are still the replicas of one object, with its labels.
    for column in ["name", "app"] {
        let workload = read(&forms(&all)[0], &options("cpu=100").apart_column(column));
        assert_eq!(vecpack::solve(&workload, Default::default()).unwrap().bin_count(), 2);
    }
}

#[test]
fn objects_that_own_each_other_are_both_counted() {
    let [a, b] = [("a", "b"), ("b", "a")].map(|(name, owner)| {
        let mut object = maker("ReplicaSet", name, 1, json!({}));
        object["metadata"]["ownerReferences"] = json!([{"kind": "ReplicaSet", "name": owner}]);
        object
    });
    check_all(&[a, b], "a:1 b:1", "");
}

#[test]
fn an_autoscaler_bounds_the_replicas_unless_they_are_zero() {
    for (replicas, expected) in [(0, 0), (1, 2), (3, 3), (9, 4)] {
        let spec = json!({"scaleTargetRef": {"kind": "Deployment", "name": "a"}, "minReplicas": 2, "maxReplicas": 4});
        let scaler = json!({"apiVersion": "autoscaling/v2", "kind": "HorizontalPodAutoscaler", "spec": spec});
        let objects = [scaler, maker("Deployment", "a", 1, json!({"replicas": replicas}))];
        assert_eq!(read(&forms(&objects)[0], &options("cpu=4")).instance().len(), expected);
    }
}

#[test]
fn what_binds_and_is_not_modelled_is_unchecked_and_a_preference_is_not() {
    let unchecked = |more: Value, others: &[Value]| {
        let mut object = maker("Deployment", "a", 1, json!({}));
        object["spec"]["template"]["spec"].as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        read(&forms(&[&[object], others].concat())[0], &options("cpu=4")).unchecked().join("; ")
    };
    let affinity = |when: &str| json!({"affinity": {"podAffinity": {format!("{when}DuringSchedulingIgnoredDuringExecution"): [{}]}}});
    let spread = |action: &str| json!({"topologySpreadConstraints": [{"whenUnsatisfiable": action}]});
    for (spec, expected) in [
        (affinity("required"), "the `podAffinity` of `a`"),
        (affinity("preferred"), ""),
        (spread("DoNotSchedule"), "the `topologySpreadConstraints` of `a`"),
        (spread("ScheduleAnyway"), ""),
        (json!({"tolerations": [{"key": "gpu"}]}), ""),
        (json!({"volumes": [{"emptyDir": {}}, {"configMap": {"name": "c"}}]}), ""),
        (
            json!({"volumes": [{"ephemeral": {"volumeClaimTemplate": {}}}]}),
            "the `persistentVolumeClaim` of `a`",
        ),
        (json!({"volumes": [{"awsElasticBlockStore": {"volumeID": "v"}}]}), "the `volumes` of `a`"),
        (json!({"resourceClaims": [{"name": "gpu"}]}), "the `resourceClaims` of `a`"),
        (
            json!({"runtimeClassName": "kata"}),
            "any overhead or selector of the RuntimeClass `kata`, which is not in the file",
        ),
    ] {
        assert_eq!(unchecked(spec, &[]), expected);
    }

    let object = |version: &str, kind: &str, spec: Value| json!({"apiVersion": version, "kind": kind, "metadata": {"name": "b"}, "spec": spec});
    let database = object("db.example/v1", "Cluster", json!({"instances": 3}));
    for (others, expected) in [
        (vec![database.clone()], "the pods of the Cluster `b`"),
        (vec![database, owned("b-1", 1, "Cluster", "b")], ""),
        (
            vec![object("helm.toolkit.fluxcd.io/v2", "HelmRelease", json!({}))],
            "the pods of the HelmRelease `b`",
        ),
        (
            vec![object(
                "autoscaling/v2",
                "HorizontalPodAutoscaler",
                json!({"scaleTargetRef": {"name": "c"}}),
            )],
            "the autoscaler for the Deployment `c`, which the namespace `default` does not have here",
        ),
        (vec![object("cert.example/v1", "Issuer", json!({"ca": {}}))], ""),
        (vec![object("batch/v1", "CronJob", json!({"suspend": true}))], ""),
        (
            vec![object("v1", "LimitRange", json!({"limits": [{"default": {"cpu": 1}}]}))],
            "the default requests of the LimitRange `b`",
        ),
    ] {
        assert_eq!(unchecked(json!({}), &others), expected);
    }
}

#[test]
fn a_page_of_a_list_needs_the_pages_after_it() {
    let page = |name: &str, next: &str| json!({"apiVersion": "v1", "kind": "PodList", "metadata": {"continue": next}, "items": [pod(name, json!({"containers": [container(1)]}))]});
    let as_yaml = |page: Value| format!("---\n{}", serde_yaml::to_string(&page).unwrap());
    for written in [|page: Value| page.to_string(), as_yaml] {
        refused(written(page("a", "more")), &options("cpu=100"), "line 1: this is one page of a longer list");
        check(written(page("a", "more")) + &written(page("b", "")), &options("cpu=100"), "a:1 b:1", "");
    }
}

#[test]
fn a_dry_run_of_helm_is_read_without_its_tests_and_its_notes() {
    let test = POD.replace("{name: a}", "{name: t, annotations: {helm.sh/hook: test}}");
    let labelled = POD.replace(" {name: a}", "\n  name: a\n  labels:\n    app: old\n    app: new");
    let text = format!(
        "NAME: shop\nSTATUS: pending-install\nHOOKS:\n---\n{test}MANIFEST:\n---\n{labelled}\nNOTES:\n1. Run: this: now\n"
    );
    check(text, &options("cpu=4").only_where("app", "new"), "a:25", "1 × test of Helm");
}

#[test]
fn a_daemon_set_comes_off_every_bin() {
    let (app, daemons) = (maker("Deployment", "a", 20, json!({})), maker("DaemonSet", "logs", 20, json!({})));
    let pods = ["l1", "l2", "l3"].map(|name| owned(name, 20, "DaemonSet", "logs"));
    for objects in
        [vec![daemons.clone()], pods.to_vec(), [&pods[..], std::slice::from_ref(&daemons)].concat()]
    {
        check_all(
            &[objects, vec![app.clone()]].concat(),
            "a:25",
            "take 20 of `cpu` off each bin's capacity: `logs`",
        );
    }
    let text = &forms(&[app, daemons])[0];
    check(text, &options("cpu=100").only_where("app", "a"), "a:20", "DaemonSets that now take nothing");
    refused(text, &options("cpu=10"), "the DaemonSets alone need 20 of `cpu`");
    refused(text, &options("cpu=30"), "`a` is larger than the bin: it needs 20 of `cpu` (capacity 10)");
}

const POD: &str = "apiVersion: v1\nkind: Pod\nmetadata: {name: a}\nspec:\n  containers:\n  - resources:\n      requests: {cpu: 1}\n";

#[test]
fn yaml_may_share_its_parts() {
    let merged = POD.replace("- resources", "- &first\n    resources") + "  - <<: *first\n    name: second\n";
    check(merged.replace('\n', "\r\n"), &options("cpu=4"), "a:50", "");
    let twice = format!("{POD}--- # again\n{}", POD.replace("name: a", "name: a, namespace: test"));
    assert_eq!(shares(&read(twice, &options("cpu=4"))), "default/a:25 test/a:25");
    check(format!("{POD}---\n{POD}"), &options("cpu=4"), "a:25 a:25", "counted each time");
    check(POD, &options("cpu=4,memory=1Gi"), "a:25/0", "no `memory` is requested by `a`");
}

#[test]
fn a_bad_object_is_refused_with_its_line_and_cause() {
    for (old, new, cause) in [
        ("cpu: 1", "cpu: lots", "line 9: Pod `a`: `cpu`: `lots` is not a number"),
        ("cpu: 1", "cpu: -1", "`-1` is negative"),
        ("requests", "request", "`resources` has no key `request`"),
        ("  containers", "  container", "the pod has no `containers`"),
        ("{cpu: 1}", "[1]", "expected `requests` with a quantity"),
        ("cpu: 1}", "cpu: 1, cpu: 2}", "line 15: the key `cpu` is given twice"),
        ("{cpu: 1}", "{cpu: 1", "line 15: this { is not closed"),
        ("{cpu: 1}", "{{ .Values.requests }}", "helm template"),
        ("kind: Pod\n", "", "line 9: this object has no `kind`"),
    ] {
        refused(format!("{POD}---\n{}", POD.replace(old, new)), &options("cpu=4"), cause);
    }
    let list = format!(
        "apiVersion: v1\nitems:\n- {0}\n- {1}\nkind: List\n",
        POD.trim().replace('\n', "\n  "),
        POD.trim().replace('\n', "\n  ").replace("1}", "9}")
    );
    refused(list, &options("cpu=4"), "line 10: `a` is larger than the bin");
    refused(POD, &options("cpu=4,mem=1Gi"), "no pod requests `mem`");
    refused(POD, &options("cpu=4").only_where("team", "x"), "`team` is no label of any pod");
    refused(POD.replace("Pod", "Service"), &options("cpu=4"), "only 1 × Service");
    let laughs: String =
        (1..12).map(|n| format!("k{n}: &k{n} [{}]\n", format!("*k{},", n - 1).repeat(9))).collect();
    refused(format!("{POD}k0: &k0 laugh\n{laughs}"), &options("cpu=4"), "line ");
}

//! Dumps of clusters and output of Helm, in `tests/cases/kubernetes/`.

use serde_json::json;

use crate::sandbox::Sandbox;

const NODE: &str = "--capacity cpu=4,memory=16Gi";

fn sandbox() -> Sandbox {
    Sandbox::new().with_copy("tests/cases/kubernetes", "")
}

#[test]
fn the_right_pods_are_counted_with_the_requests_that_the_scheduler_sees() {
    let sandbox = sandbox();
    for (file, options, items, bins) in [
        ("get-all-pinned.json", "--bins nodes.json --pin-column node", 3, 3),
        ("get-all-injected.json", NODE, 4, 2),
        ("guessed-owner.json", NODE, 3, 2),
        ("daemonset-on-no-node.json", NODE, 4, 2),
        ("apart-namespaces.json --apart-column name", NODE, 4, 2),
        ("daemonset-on-one-node.json", "--bins nodes.json", 3, 3),
        ("static-pods.json", "--bins plain-nodes.yaml", 2, 2),
        ("quill.yaml", "--bins tainted-nodes.yaml", 4, 2),
        ("anti.yaml", NODE, 3, 3),
        ("host-network.json", NODE, 3, 3),
        ("mirror-pods.json", NODE, 3, 3),
        ("static-pods.json", NODE, 2, 2),
        ("hpa.json", NODE, 6, 6),
        ("runtime-class.json", NODE, 2, 2),
        ("work-queue-job.json", NODE, 1, 1),
        ("resize-down.json", NODE, 2, 2),
        ("resize-infeasible.json", "--capacity cpu=1,memory=1Gi", 1, 1),
        ("fractional-bytes.json", NODE, 10, 2),
        ("sub-milli.json", "--capacity cpu=1,memory=16Gi", 3, 2),
        ("helm-duplicate-label.yaml", NODE, 2, 1),
        ("helm-oci.yaml", NODE, 2, 1),
    ] {
        let answer = sandbox.run(&format!("pack {file} {options} --format json")).json();
        assert_eq!(
            json!([answer["items"], answer["bins"], answer["unchecked"]]),
            json!([items, bins, []]),
            "{file}"
        );
    }
}

#[test]
fn rules_that_are_not_kept_are_listed() {
    let answer = |arguments: &str| {
        let answer = sandbox().run(&format!("pack {arguments} --format json")).json();
        json!([answer["bin_types"], answer["unchecked"]])
    };
    assert_eq!(answer("quill.yaml --bins tainted-nodes.yaml"), json!([["fern", "moss"], []]));
    assert_eq!(
        answer("quill.yaml --bins tainted-nodes.yaml --ignore-pod-rules"),
        json!([["chief"], ["the taints of `chief`"]])
    );
    assert_eq!(
        answer("ds-selector.yaml --bins plain-nodes.yaml"),
        json!([["fern", "moss"], ["the `nodeSelector` of `card-agent`"]])
    );
    assert_eq!(
        answer("static-pods.json --bins plain-nodes.yaml --bins-where name=moss"),
        json!([["moss"], []])
    );
    assert_eq!(
        answer(&format!("static-pods.json {NODE} --ignore-pod-rules"))[1],
        json!(["the `nodeName` of `store-fern`, `store-moss`"])
    );
}

#[test]
fn verify_holds_a_placement_to_the_rules_and_a_pod_without_a_node_is_proved_unplaced() {
    let sandbox = sandbox()
        .with("moved.csv", "name,node\nstore-fern,moss\nstore-moss,moss\n")
        .with("chief.csv", "name,node,count\nquill,chief,4\n");
    sandbox.run("verify static-pods.json moved.csv --bins plain-nodes.yaml").fails(1, "pinned");
    sandbox.run("verify quill.yaml chief.csv --bins tainted-nodes.yaml").fails(1, "allow");

    let files = "quill.yaml --bins tainted-nodes.yaml --bins-where name=chief";
    sandbox
        .run(&format!("pack {files} --certificate proof.json"))
        .fails(1, "4 × quill: there is no allowed bin");
    assert!(
        sandbox.run(&format!("verify {files} proof.json")).ok().contains("leaves out fewer than 4 items")
    );
}

#[test]
fn a_placement_that_calls_pods_by_their_owner_still_verifies() {
    for placement in ["name,bin,item\nweb,0,0\nweb,0,1\nweb,0,2\n", "name,bin\nweb,0\nweb,0\nweb,1\n"] {
        let outcome =
            sandbox().with("old.csv", placement).run(&format!("verify get-all-pinned.json old.csv {NODE}"));
        assert!(outcome.ok().starts_with("valid: 3 items"));
    }
}

#[test]
fn pods_that_the_file_does_not_show_are_never_passed_over() {
    let answer = sandbox().run(&format!("pack other-workloads.json {NODE} --format json")).json();
    assert_eq!(
        json!([answer["items"], answer["unchecked"]]),
        json!([11, ["the pods of the CronJob `night`"]])
    );
    sandbox().run(&format!("pack paged.json {NODE}")).fails(2, "one page of a longer list");
}

#[test]
fn other_algorithms_and_manifests_read_the_requests_alone() {
    let manifest = "version: 1\nseed: 1\ninstances:\n  - files: {paths: anti.yaml, capacity: {cpu: 4, memory: 16Gi}}\nalgorithms: {both: [ffd, search]}\n";
    let sandbox = sandbox().with("m.yaml", manifest);
    for options in ["-a ffd", "--ignore-pod-rules"] {
        let answer = sandbox.run(&format!("pack anti.yaml {NODE} {options} --format json")).json();
        assert_eq!(
            json!([answer["bins"], answer["unchecked"]]),
            json!([1, ["the `podAntiAffinity` of `vault`"]])
        );
    }
    for command in ["run m.yaml --out out".to_owned(), format!("convert anti.yaml {NODE}")] {
        let outcome = sandbox.run(&command);
        assert!(
            outcome.stderr.contains("not checked: the `podAntiAffinity` of `vault`"),
            "{}",
            outcome.stderr
        );
        outcome.ok();
    }

    let bounds =
        sandbox.run(&format!("bound anti.yaml {NODE} --format json --certificate proof.json")).json();
    assert_eq!(json!([bounds["volume_bound"], bounds["lower_bound"]]), json!([1, 3]));
    assert!(sandbox.run(&format!("verify anti.yaml proof.json {NODE}")).ok().contains("at least 3 bins"));
}

#[test]
fn a_daemon_set_for_some_nodes_is_not_charged_to_every_bin() {
    let sandbox = sandbox().with("hosts.csv", "name,cpu,memory\nelm,4,16Gi\noak,4,16Gi\nyew,4,16Gi\n");
    let answer = |arguments: &str| {
        let answer = sandbox.run(&format!("pack {arguments} --format json")).json();
        json!([answer["bins"], answer["unchecked"]])
    };
    assert_eq!(
        answer(&format!("ds-selector.yaml {NODE}")),
        json!([2, ["the DaemonSets that run on only some nodes: `card-agent`"]])
    );
    assert_eq!(answer("daemonset-on-one-node.json --bins hosts.csv"), json!([3, []]));
    assert_eq!(answer("mirror-pods.json --bins hosts.csv"), json!([3, []]));
}

#[test]
fn the_hosts_without_an_item_are_named() {
    let answer = sandbox().run("pack quill.yaml --bins tainted-nodes.yaml --format json").json();
    assert_eq!(answer["unused_hosts"], json!(["chief"]));
}

/// Two files of a chart, and what else lies around them.
fn chart() -> Sandbox {
    let sandbox = sandbox();
    let [anti, quill] = ["anti.yaml", "quill.yaml"].map(|file| sandbox.read(file));
    sandbox
        .with("chart/templates/vault.yaml", &anti)
        .with("chart/quill.yml", quill)
        .with("chart/templates/empty.yaml", "---\n# Source: empty.yaml\n")
        .with("chart/values.yaml", "replicas: 3\n")
        .with("chart/.old/vault.yaml", anti)
}

#[test]
fn several_files_and_a_folder_are_read_as_one() {
    let sandbox = chart();
    for files in ["anti.yaml quill.yaml", "chart", "chart chart/quill.yml"] {
        let answer = sandbox.run(&format!("pack {files} {NODE} --format json")).json();
        assert_eq!(json!([answer["items"], answer["bins"]]), json!([7, 4]), "{files}");
    }
    // An earlier answer in the folder is no input.
    for _ in 0..2 {
        let outcome = sandbox.run(&format!("pack chart {NODE} --out chart/answer.json"));
        assert!(
            outcome.stderr.contains("read the objects of 3 files, and left out the other files"),
            "{}",
            outcome.stderr
        );
        outcome.ok();
    }
    assert!(
        sandbox
            .run(&format!("verify chart chart/answer.json {NODE}"))
            .ok()
            .starts_with("valid: 7 items in 4 bins")
    );
    assert_eq!(sandbox.run(&format!("bound chart {NODE} --format json")).json()["lower_bound"], 4);
    sandbox.run(&format!("pack chart {NODE} --out chart/quill.yml")).fails(2, "is never replaced");
}

#[test]
fn a_fault_in_one_of_several_files_names_that_file_and_its_own_line() {
    let sandbox = chart().with("tables/vms.csv", "name,cpu\nweb,1\n");
    sandbox
        .run(&format!("pack anti.yaml together.csv {NODE}"))
        .fails(2, "together.csv: this has no Kubernetes objects");
    sandbox.write("failed.json", "");
    sandbox
        .run(&format!("pack anti.yaml failed.json {NODE}"))
        .fails(2, "failed.json: this has no Kubernetes objects");
    sandbox.write("chart/pasted.yaml", format!("```yaml\n{}```\n", sandbox.read("anti.yaml")));
    let answer = sandbox.run(&format!("pack chart {NODE} --format json")).json();
    assert_eq!(
        answer["unchecked"],
        json!(["the containers in `pasted.yaml`, which could not be read as Kubernetes objects"])
    );
    sandbox
        .run(&format!("pack tables {NODE}"))
        .fails(2, "tables: a folder is read for its Kubernetes objects");
    sandbox
        .run(&format!("pack anti.yaml paged.json {NODE}"))
        .fails(2, "paged.json, line 1: this is one page");
    sandbox
        .run("pack chart --capacity cpu=4,memory=512Mi")
        .fails(2, "chart/templates/vault.yaml, line 2: `vault` is larger");
    sandbox
        .run(&format!("pack quill.yaml anti.yaml {NODE} --together-column name"))
        .fails(2, "anti.yaml, line 2: 2 copies of `vault` (anti.yaml, line 2) are kept together, but must be kept apart");
    sandbox.edit("chart/templates/vault.yaml", "replicas: 3", "replicas: many");
    sandbox
        .run(&format!("pack chart {NODE}"))
        .fails(2, "chart/templates/vault.yaml, line 2: Deployment `vault`");
    sandbox.edit("chart/templates/vault.yaml", "replicas: many", "replicas: a: b");
    sandbox.run(&format!("pack chart {NODE}")).fails(2, "chart/templates/vault.yaml, line 6: ");
}

#[test]
fn pages_and_overlapping_dumps_give_each_pod_once() {
    let page = |next: &str, names: &[&str]| {
        let pod =
            |name: &&str| json!({"metadata": {"name": name, "uid": name}, "spec": {"containers": [{}]}});
        let metadata = json!({"resourceVersion": "7", "continue": next});
        json!({"kind": "PodList", "metadata": metadata, "items": Vec::from_iter(names.iter().map(pod))})
            .to_string()
    };
    let sandbox =
        sandbox().with("dump/10.json", page("", &["b", "c"])).with("dump/9.json", page("more", &["a", "b"]));
    assert_eq!(sandbox.run(&format!("pack dump {NODE} --format json")).json()["items"], 3);
}

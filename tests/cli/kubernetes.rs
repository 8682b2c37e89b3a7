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
        answer(&format!("static-pods.json {NODE}"))[1],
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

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
fn pods_that_the_file_does_not_show_are_never_passed_over() {
    let answer = sandbox().run(&format!("pack other-workloads.json {NODE} --format json")).json();
    assert_eq!(
        json!([answer["items"], answer["unchecked"]]),
        json!([11, ["the pods of the CronJob `night`"]])
    );
    sandbox().run(&format!("pack paged.json {NODE}")).fails(2, "one page of a longer list");
}

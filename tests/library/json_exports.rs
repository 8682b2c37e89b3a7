//! JSON as other tools write it: records inside an object, and maps from names.

use vecpack::formats::{BinTable, Missing, ReadOptions};

use crate::exports::{check, options, read, refused};

const RECORDS: &str = r#"[{"name": "a", "cpu": 1}, {"name": "b", "cpu": 2}]"#;

#[test]
fn records_are_found_inside_an_object() {
    let by_name = r#"{"a": {"cpu": 1}, "b": {"cpu": 2, "tags": [{"key": "x"}]}}"#;
    for (file, note) in [
        (r#"{"vms": _}"#, "under `vms`"),
        (r#"{"items": _, "next": null}"#, "under `items`"),
        (r#"{"meta": {"page": 1}, "errors": [], "links": [{"to": "x"}], "vms": _}"#, "under `vms`"),
        (r#"{"data": {"cpu": 99, "v1.2": {"vms": _}}}"#, "under `data.v1.2.vms`"),
        ("_", ""),
    ] {
        for records in [RECORDS, by_name] {
            check(file.replace('_', records), &options("cpu=100"), "a:1 b:2", note);
        }
    }
    let nested = format!(r#"{{"v1.2": {{"vms": {RECORDS}}}}}"#);
    check(&nested, &options("cpu=100").sheet("v1.2.vms"), "a:1 b:2", "");
    refused(&nested, &options("cpu=100").sheet("vms"), "the file has no list or map at `vms`");
    refused(&nested, &options("cores=100"), "there is no column `cores`; the columns are `name`, `cpu`");
    refused(
        "{\"vms\": [\n{\"cpu\": 1},\n{\"cpu\": \"x\"}]}",
        &options("cpu=9"),
        "line 3: `cpu`: `x` is not a number",
    );
    for file in ["{}", r#"{"name": "a", "cpu": 1}"#] {
        refused(file, &options("cpu=9"), "this JSON has no `items`");
    }
    refused(r#"{"vms": [{"cpu": 1},]}"#, &options("cpu=9"), "this is not valid JSON at column");
    refused(r#"{"vms": [{"cpu": 1}, 7]}"#, &options("cpu=9"), "expected a list or an object, found `7`");
}

#[test]
fn two_lists_with_the_wanted_keys_are_a_question() {
    let file = format!(r#"{{"hosts": [{{"name": "h", "cpu": 8}}], "vms": {RECORDS}}}"#);
    refused(
        &file,
        &options("cpu=100"),
        "`hosts`, `vms` all have the wanted keys; pick one with `ReadOptions::sheet`",
    );
    let hosts = r#"{"g": {"cpu": 4, "vms": [{"cpu": 1}]}, "h": {"cpu": 2}}"#;
    refused(hosts, &options("cpu=100"), "`g.vms`, `.` all have the wanted keys");
    check(hosts, &options("cpu=100").sheet("."), "g:4 h:2", "");
    let of_both = ReadOptions::default().sheet("vms");
    refused(&file, &of_both.clone().bins(BinTable::new(file.as_str())), "pick one with `BinTable::sheet`");
    let workload = read(&file, &of_both.bins(BinTable::new(file.as_str()).sheet("hosts")));
    assert_eq!((workload.instance().len(), workload.bin_types()[0].name()), (2, "h"));
}

#[test]
fn a_map_from_names_to_numbers_has_one_resource() {
    check(r#"{"a": 1.5, "items": "2k", "name": 3}"#, &options("size=10000"), "a:0.02 items:20 name:0.03", "");
    let gap = "{\"a\": 1,\n\"b\": null, \"c\": \"n/a\"}";
    refused(gap, &options("size=100"), "line 2: `size`: the value is missing");
    check(gap, &options("size=100").missing(Missing::Skip), "a:1", "with a missing value");
    refused(
        r#"{"cpu": 1, "memory": 2}"#,
        &options("cpu=9,memory=9"),
        "which has one resource, but 2 capacities",
    );
    check(r#"{"seconds": {"a": 1, "b": 2}}"#, &options("time=100").sheet("seconds"), "a:1 b:2", "");
    assert_eq!(
        read(r#"{"a": 1}"#, &ReadOptions::default().bins(BinTable::new("name,value\nh,4\n")))
            .instance()
            .len(),
        1
    );

    let many: Vec<String> = (0..120_000).map(|test| format!(r#""t{test}": 1"#)).collect();
    assert_eq!(read(format!("{{{}}}", many.join(",")), &options("size=9")).instance().len(), many.len());
}

#[test]
fn a_slip_in_vecpacks_own_document_is_still_refused() {
    for file in [r#"{"capacities": {"cpu": 4}, "itmes": _}"#, r#"{"capacites": {"cpu": 4}, "items": _}"#] {
        refused(file.replace('_', RECORDS), &options("cpu=8"), "did you mean");
    }
    refused(r#"{"version": 2, "items": [], "new": 1}"#, &options("cpu=8"), "there is no key `new`");
}

//! Items in several groups, items that are kept together, and bins that are chosen by a matching column.

use serde_json::json;

use crate::sandbox::Sandbox;

const VMS: &str = "name,cpu,service,tenant,pair,gpu,zone\n\
                   a,1,db,,,,\nb,1,db,red,,,\nc,1,,red,p,,1\nd,1,,,p,T4|a100,\n";
const HOSTS: &str = "name,cpu,model,zone\nelm,4,A100,1.0\noak,4,T4,2\nyew,4,,1\n";
const RULES: &str = "--bins hosts.csv --apart-column service --apart-column tenant --together-column pair \
                     --match-column gpu=model --match-column zone";

fn sandbox() -> Sandbox {
    Sandbox::new().with_copy("tests/cases/kubernetes", "").with("vms.csv", VMS).with("hosts.csv", HOSTS)
}

#[test]
fn each_case_gives_its_optimum_with_a_certificate() {
    let sandbox = sandbox();
    for (file, options, field, optimum) in [
        ("together.csv", "--capacity cpu=12 --together-column together", "bins", 3),
        ("profile.csv", "--bins profile-stock.csv --match-column material", "cost", 12),
        ("vms.csv", RULES, "bins", 2),
    ] {
        let answer =
            sandbox.run(&format!("pack {file} {options} --format json --certificate proof.json")).json();
        assert_eq!(
            json!([answer[field], answer["optimal"], answer["unchecked"]]),
            json!([optimum, true, []]),
            "{file}"
        );
        let finding = sandbox.run(&format!("verify {file} proof.json {options}")).ok();
        assert!(finding.contains(&format!("at least {optimum}")), "{finding}");
    }
    sandbox
        .run(&format!("verify vms.csv proof.json {}", RULES.replace("--apart-column tenant", "")))
        .fails(1, "other bins or rules");
    sandbox
        .run(&format!("verify vms.csv proof.json {}", RULES.replace("--together-column pair", "")))
        .fails(1, "other bins or rules");
}

#[test]
fn verify_names_the_rule_that_a_placement_breaks() {
    let verdict = |[a, b, c, d]: [&str; 4]| {
        let placement = format!("name,host\na,{a}\nb,{b}\nc,{c}\nd,{d}\n");
        sandbox().with("placed.csv", placement).run(&format!("verify vms.csv placed.csv {RULES}"))
    };
    verdict(["elm", "oak", "elm", "elm"]).ok();
    verdict(["oak", "oak", "elm", "elm"]).fails(1, "the rule is `db` under `service`");
    verdict(["oak", "elm", "elm", "elm"]).fails(1, "the rule is `red` under `tenant`");
    verdict(["elm", "oak", "yew", "elm"])
        .fails(1, "(`c`) and item 3 (`d`) must be kept together, but are in bin yew and in bin elm");
    verdict(["elm", "oak", "yew", "yew"]).fails(1, "it asks for one of `T4`, `a100` under `gpu`");
    verdict(["oak", "elm", "oak", "oak"]).fails(1, "it asks for `1` under `zone`");
}

#[test]
fn rules_that_contradict_each_other_name_their_rows() {
    for (old, new, cause) in [
        (
            "b,1,db,red,,",
            "b,1,db,red,p,",
            "line 3: `b` (line 3) and `c` (line 4) are kept together, but must be kept apart",
        ),
        (
            "T4|a100",
            "T4",
            "`c` (line 4) and `d` (line 5) are kept together, but no bin type is allowed for them all",
        ),
    ] {
        sandbox()
            .with("vms.csv", VMS.replace(old, new))
            .run(&format!("pack vms.csv {RULES}"))
            .fails(2, cause);
    }
    sandbox().run("pack together.csv --capacity cpu=9 --together-column together").fails(
        2,
        "`ash` (line 2) and `elm` (line 3) are kept together, but need 10 of `cpu`, and a bin has 9 of `cpu`",
    );
    sandbox()
        .run("pack vms.csv --capacity cpu=4 --match-column zone")
        .fails(2, "--match-column chooses bins, so it needs --bins");
    sandbox().run("pack vms.csv --bins hosts.csv --match-column gpu").fails(2, "hosts.csv, line 1");
}

#[test]
fn what_no_bin_takes_is_left_out_with_its_reason() {
    let pack = |old: &str, new: &str| {
        sandbox().with("vms.csv", VMS.replace(old, new)).run(&format!("pack vms.csv {RULES}"))
    };
    pack("a,1,db,,,,", "a,1,db,,,H100,")
        .fails(1, "a: there is no allowed bin: it asks for `H100` under `gpu`");
    pack("a,1,db,,,,", "a,1,db,,,,2.00")
        .fails(1, "a: there is no allowed bin: it asks for `2.00` under `zone`");
    pack("d,1,", "d,4,")
        .fails(1, "d: it is kept together with 1 other item, and no allowed bin has 5 of `cpu`");
}

#[test]
fn a_list_in_a_cell_of_groups_gets_a_note_on_how_to_give_two() {
    let outcome = sandbox().run("pack tags.csv --capacity cpu=8 --apart-column apart");
    let note = "`db|zone` under `apart` is one value; to give an item two, put each into a column of its own, and give --apart-column for both";
    assert!(outcome.stderr.contains(note), "{}", outcome.stderr);
}

#[test]
fn a_matching_column_may_stand_first_among_the_bins_or_be_a_label_of_nodes() {
    let node = |name: &str, wood: &str| json!({"kind": "Node", "metadata": {"name": name, "labels": {"a.io/wood": wood}}, "status": {"allocatable": {"length": 2000}}});
    let sandbox = sandbox()
        .with("stock.csv", "material,length,price\noak,2000,9\noak,1000,5\npine,2000,3\n")
        .with("nodes.json", json!([node("x", "oak"), node("y", "oak"), node("z", "pine")]).to_string());
    assert_eq!(
        sandbox.run("pack profile.csv --bins stock.csv --match-column material --format json").json()["cost"],
        8
    );
    let answer = sandbox
        .run("pack profile.csv --bins nodes.json --match-column material=a.io/wood --format json")
        .json();
    assert_eq!(answer["bin_types"], json!(["x", "z"]));
}

//! Reading tables of bins, headroom and rules, and the packings that belong to them.

use vecpack::formats::{
    BinTable, Format, Missing, PackingFormat, ReadOptions, Workload, parse, parse_packing, write,
    write_packing,
};
use vecpack::{ErrorKind, SolveOptions, solve};

const ITEMS: &str = "name,cpu,memory\nweb,2,4Gi\ndb,6,24Gi\n";
const GIB: u64 = 1 << 30;

fn with_bins(bins: &str) -> ReadOptions {
    ReadOptions::default().bins(BinTable::new(bins))
}

#[track_caller]
fn read(items: &str, options: ReadOptions) -> Workload {
    parse(items.as_bytes(), &options).unwrap()
}

#[track_caller]
fn refuses(items: &str, options: ReadOptions, cause: &str) {
    let error = parse(items.as_bytes(), &options).unwrap_err();
    assert!(error.to_string().contains(cause) && error.kind() == ErrorKind::BadInput, "{error}");
}

/// The name, the capacities, the cost and the count of each bin type.
fn rows(workload: &Workload) -> Vec<String> {
    let cost = |cost: u64| workload.cost_as_text(cost.into());
    workload
        .bin_types()
        .iter()
        .map(|it| format!("{} {:?} {} {:?}", it.name(), it.capacities(), cost(it.cost()), it.count()))
        .collect()
}

fn has_note(workload: &Workload, words: &str) -> bool {
    workload.notes().iter().any(|note| note.contains(words))
}

#[test]
fn a_price_list_is_read_however_it_is_written() {
    let expected = [format!("s [4, {}] 0.125 None", 16 * GIB), format!("l [16, {}] 1200.5 None", 64 * GIB)];
    for table in [
        "name,cpu,memory,cost\ns,4,16Gi,0.125\nl,16,64Gi,1200.5\n",
        "Prices of 2026\n\nInstance Type,CPU,Memory (GiB),Price per hour\ns,4,16,$0.125\nl,16,64,\"$1,200.50\"\n",
        "\u{feff}Name;CPU;memory_mib;Preis\r\ns;4;16384;0,125 €\r\nl;16;65536;1.200,50 €\r\n",
        "NAME  CPU     MEMORY  COST\ns     4000m   16Gi    0.125\nl     16      64Gi    1200.5\n",
        r#"[{"name": "s", "cpu": 4, "memory": "16Gi", "cost": 0.125}, {"name": "l", "cpu": 16, "memory": "64Gi", "cost": 1200.5}]"#,
        "name,cpu,memory,cost,count\ns,4,16Gi,0.125,\nl,16,64Gi,1200.5,unlimited\nTotal,20,80Gi,,\n",
    ] {
        assert_eq!(rows(&read(ITEMS, with_bins(table))), expected, "{table}");
    }
}

#[test]
fn a_table_without_costs_is_a_list_of_hosts() {
    let hosts = read("name,cpu\nweb,2\n", with_bins("host,cpu\na,4\nb,8.5\n"));
    assert_eq!(rows(&hosts), ["a [40] 1 Some(1)", "b [85] 1 Some(1)"]);
    let counted = read("name,cpu\nweb,2\n", with_bins("cpu,count\n4,3\n8,0\n"));
    assert_eq!(rows(&counted), ["type1 [4] 1 Some(3)", "type2 [8] 1 Some(0)"]);
}

#[test]
fn resources_are_the_columns_that_both_files_have_unless_they_are_named() {
    let table = "name,cpu,memory,disk,region,cost\ns,4,16Gi,100,east,1\nl,16,64Gi,400,west,3\n";
    let workload = read(ITEMS, with_bins(table));
    assert!(
        workload.resource_names().eq(["cpu", "memory"])
            && has_note(&workload, "the items have no column for `disk`")
    );

    let chosen = BinTable::new(table).resources(["cpu"]).only_where("region", "west");
    assert_eq!(rows(&read(ITEMS, ReadOptions::default().bins(chosen))), ["l [16] 3 None"]);
    let by_rack = read(
        "name,cpu,rack\nweb,1,7\n",
        with_bins("id,type,cpu,rack\nh1,x,4,1\nh2,x,4,2\n").apart_column("rack"),
    );
    assert_eq!(rows(&by_rack), ["h1 [4] 1 Some(1)", "h2 [4] 1 Some(1)"]);

    refuses(ITEMS, with_bins("name,cpu,memory\na,four,16Gi\n"), "line 2: `cpu`: `four` is not a number");
    refuses(
        ITEMS,
        ReadOptions::default().bins(BinTable::new(table).resources(["disk"])),
        "there is no column `disk`",
    );
    refuses(
        ITEMS,
        with_bins("name,length,width\na,4,16\n"),
        "this table has `name`, `length`, `width`, and the items have",
    );
}

#[test]
fn a_fault_in_the_table_of_bins_names_its_line() {
    for (rest, cause) in [
        ("a,4,1\na,8,2\n", "line 3: `a` is also the name on line 2"),
        ("a,4,1\nb,eight,2\n", "line 3: `cpu`: `eight` is not a number"),
        ("a,4,-1\n", "line 2: `cost`: `-1` is negative"),
        ("a,4,\nb,8,ask us\n", "line 1: no row has a price under `cost`"),
        (
            "a,4,1 hourly\nb,8,9 monthly\n",
            "line 3: `cost`: this cost ends in `monthly`, but an earlier one in `hourly`",
        ),
        ("a,4,1/h\nb,8,730\n", "line 3: `cost`: this cost ends in no word"),
        ("a,4,5k\n", "line 2: `cost`: `5k` is not a number"),
        ("a,4,free\n", "line 2: `cost`: `free` is not a number; write 0"),
        ("a,4,$1\nb,8,€2\n", "line 3: `cost`: this cost is in `€`"),
        ("a,4,1e18\nb,8,0.001\n", "line 2: the costs 1000000000000000000 and 0.001 have too many digits"),
        ("a,4,1\nb,1e30,1\n", "line 3: `cpu` is above the limit"),
    ] {
        refuses(ITEMS, with_bins(&format!("name,cpu,cost\n{rest}")), &format!("the table of bins, {cause}"));
    }
    refuses(ITEMS, with_bins("name,cpu,count\na,4,1.5\n"), "line 2: `count`: `1.5` is not a whole number");
    refuses(
        ITEMS,
        with_bins("name,cpu,spot price,list price\na,4,1,2\n"),
        "Add one of these:\n  `BinTable::cost_column(\"spot price\")`\n  `BinTable::cost_column(\"list price\")`",
    );
}

#[test]
fn a_type_without_a_price_is_left_out_and_never_free() {
    for cell in ["", "n/a", "#N/A", "#DIV/0!", "unavailable", "Contact sales", "$ -"] {
        let options = || with_bins(&format!("name,cpu,cost\na,4,1\nb,8,{cell}\nc,9,{cell}\n"));
        for options in [options(), options().missing(Missing::Zero), options().missing(Missing::Skip)] {
            let workload = read(ITEMS, options);
            assert_eq!(rows(&workload), ["a [4] 1 None"], "{cell}");
            assert!(has_note(&workload, "left out 2 rows (lines 3, 4) without a price under `cost`"));
        }
    }
}

#[test]
fn a_price_may_have_the_period_of_its_column() {
    for form in ["$_ hourly", "_ USD/hr", "_€ / month", "US$ _ per Hour", "_ $"] {
        let [cheap, dear] = ["0.125", "1,200.50"].map(|number| form.replace('_', number));
        let table = format!("name,cpu,price\na,4,{cheap}\nb,8,\"{dear}\"\nown,2,0\n");
        let expected = ["a [4] 0.125 None", "b [8] 1200.5 None", "own [2] 0 None"];
        assert_eq!(rows(&read(ITEMS, with_bins(&table))), expected, "{form}");
    }
}

#[test]
fn the_reserve_is_taken_off_before_the_rest_is_multiplied() {
    let headroom =
        |options: ReadOptions| options.reserve("cpu=2,memory=10%").unwrap().overcommit("cpu=1.5").unwrap();
    let workload = read(ITEMS, headroom(with_bins("name,cpu,memory\na,8,40Gi\nb,1,10Gi\n")));
    assert_eq!(
        rows(&workload),
        [format!("a [9, {}] 1 Some(1)", 36 * GIB), format!("b [0, {}] 1 Some(1)", 9 * GIB)]
    );

    // An item may be larger than the bin as long as it fits after the overcommit.
    let identical = |text: &str| ReadOptions::default().capacities(text.parse().unwrap());
    let workload = read("name,cpu,memory\nbig,9,1Gi\n", headroom(identical("cpu=8,memory=40Gi")));
    assert_eq!((workload.instance().capacities(), workload.bin_types()), (&[9, 36 * GIB][..], &[][..]));
    refuses(
        ITEMS,
        headroom(identical("cpu=5,memory=40Gi")),
        "line 3: `db` is larger than the bin: it needs 6 of `cpu` (capacity 4.5)",
    );

    for (items, capacity, reserve, left) in [
        (ITEMS, "memory=40Gi", "memory=4", 36 * GIB),
        (ITEMS, "memory=40Gi", "memory=1073741824", 39 * GIB),
        ("name,Memory (GiB)\nweb,4\n", "memory=40", "memory=2048Mi", 38),
    ] {
        assert_eq!(
            read(items, identical(capacity).reserve(reserve).unwrap()).instance().capacities(),
            [left]
        );
    }
    refuses(ITEMS, identical("cpu=8").reserve("gpu=1").unwrap(), "there is no resource `gpu` to reserve");
    refuses(ITEMS, identical("cpu=8").reserve("cpu=8").unwrap(), "leaves nothing of any bin");
    refuses(ITEMS, identical("cpu=8").overcommit("cpu=2,CPU=3").unwrap(), "given twice");
    assert!(["cpu=100%", "cpu", "cpu=-1"].iter().all(|text| ReadOptions::default().reserve(text).is_err()));
    assert!(["cpu=0", "cpu=2Gi"].iter().all(|text| ReadOptions::default().overcommit(text).is_err()));
}

fn with_rules() -> ReadOptions {
    with_bins("name,cpu,count\na,8,1\nb,8,1\npool,8,5\n")
        .pin_column("host")
        .apart_column("app")
        .allowed_column("types")
}

#[test]
fn contradictory_rules_name_their_rows() {
    for (rows, cause) in [
        (
            "x,5,a,,\ny,1,,,\nz,4,a,,",
            "line 2: `x` (line 2) and `z` (line 4) are pinned to `a`, which has 8 of `cpu`, but 9 of `cpu` is needed",
        ),
        ("x,1,a,web,\ny,1,A,web,", "`x` (line 2) and `y` (line 3) are pinned to `a`, but must be kept apart"),
        (
            "x,1,,,\ny,1,a,,b|pool",
            "line 3: `y` (line 3) is pinned to `a`, which is not among its allowed types",
        ),
        ("x,1,pool,,", "`x` (line 2) is pinned to `pool`, but that type has 5 bins"),
        ("x,1,c3,,", "line 2: the table of bins has no `c3`"),
        ("x,1,,,a|pol", "line 2: the table of bins has no `pol`; is `pool` meant?"),
    ] {
        refuses(&format!("name,cpu,host,app,types\n{rows}\n"), with_rules(), cause);
    }
    refuses("name,cpu\nx,1\n", with_rules(), "there is no column `host`");
    refuses(
        "name,cpu,host\nx,1,a\n",
        ReadOptions::default().capacities("cpu=4".parse().unwrap()).pin_column("host"),
        "needs `ReadOptions::bins`",
    );
}

#[test]
fn rules_stay_with_their_rows_and_packings_go_through_both_formats() {
    // `Total Recall` is held back as a possible total, and put back in its place at the end.
    let table = "name,cpu,host,app,types\nx,1,b,NA,\nTotal Recall,3,,NA,pool\nz,1,,NA,a\nhuge,9,,,\n";
    let records = r#"[{"name": "x", "cpu": 1, "host": "b", "app": "NA"}, {"name": "Total Recall", "cpu": 3, "app": "NA", "types": ["pool"]},
        {"name": "z", "cpu": 1, "app": "NA", "types": "a", "host": null}, {"name": "huge", "cpu": 9}]"#;
    for items in [table, records] {
        let workload = read(items, with_rules());
        let solution = solve(&workload, SolveOptions::default()).unwrap();
        assert_eq!(
            (solution.bins(), solution.unplaced(), solution.bin_of(3)),
            (vec![vec![2], vec![0], vec![1]], vec![3], None)
        );

        for format in [PackingFormat::Csv, PackingFormat::Json] {
            let mut file = Vec::new();
            write_packing(&workload, solution.packing(), format, &mut file).unwrap();
            assert_eq!(&parse_packing(&file, &workload, &with_rules()).unwrap(), solution.packing());
            if format == PackingFormat::Csv {
                assert_eq!(
                    file,
                    b"name,bin,item,host\nx,1,0,b\nTotal Recall,2,1,pool#1\nz,0,2,a\nhuge,,3,\n"
                );
            }
        }
        assert!(write(&workload, Format::Csv, Vec::new()).is_err());
    }
}

fn node(name: &str, spec: &str, allocatable: &str) -> String {
    format!(
        r#"{{"kind": "Node", "metadata": {{"name": "{name}", "labels": {{"pool": "{}"}}}}, "spec": {{{spec}}}, "status": {{"capacity": {{"cpu": "99"}}, "allocatable": {{{allocatable}}}}}}}"#,
        &name[..1]
    )
}

#[test]
fn nodes_give_their_allocatable_resources_and_rules_that_are_not_modelled_get_a_note() {
    let nodes = [
        node("a1", "", r#""cpu": "3900m", "memory": "8388608Ki", "pods": "110", "hugepages-1Gi": "0""#),
        node("a2", r#""unschedulable": true"#, r#""cpu": "4", "memory": "8Gi", "pods": "110""#),
        node(
            "g1",
            r#""taints": [{"key": "gpu", "effect": "NoSchedule"}]"#,
            r#""cpu": "8", "memory": "8Gi", "pods": "2", "nvidia.com/gpu": "1""#,
        ),
    ];
    let nodes = format!(r#"{{"apiVersion": "v1", "kind": "List", "items": [{}]}}"#, nodes.join(",\n"));
    let object = |kind: &str, name: &str, extra: &str, requests: &str| {
        format!(
            "---\napiVersion: apps/v1\nkind: {kind}\nmetadata: {{name: {name}}}\nspec:\n  template:\n    metadata: {{labels: {{app: {name}}}}}\n    spec: {{{extra} containers: [{{resources: {{requests: {{{requests}}}}}}}]}}\n"
        )
    };
    let pods =
        object("Deployment", "train", "nodeSelector: {pool: g},", "cpu: 1, memory: 1Gi, nvidia.com/gpu: 1")
            + &object("DaemonSet", "logs", "", "cpu: 100m, memory: 1Gi");

    let workload = read(&pods, with_bins(&nodes).apart_column("app").ignore_pod_rules(true));
    assert!(workload.resource_names().eq(["cpu", "memory", "pods", "nvidia.com/gpu"]));
    let memory = 7 * GIB;
    let expected = [
        format!("a1 [38, {memory}, 109, 0] 1 Some(1)"),
        format!("a2 [39, {memory}, 109, 0] 1 Some(0)"),
        format!("g1 [79, {memory}, 1, 1] 1 Some(1)"),
    ];
    assert_eq!(rows(&workload), expected);
    for words in ["not checked: the `nodeSelector` of `train`", "the taints of `g1`", "cordoned: `a2`"] {
        assert!(has_note(&workload, words), "{words}: {:?}", workload.notes());
    }

    // A resource that no node has still counts.
    let workload =
        read(&pods, ReadOptions::default().bins(BinTable::new(nodes.clone()).only_where("pool", "a")));
    assert_eq!(solve(&workload, SolveOptions::default()).unwrap().unplaced_bound(), 1);
    refuses(&pods, with_bins(&nodes).apart_column("team"), "`team` is no label of any pod");
    let mixed = read(&pods, with_bins(&nodes.replacen("Node", "Pod", 1)));
    assert!(has_note(&mixed, "left out 1 object of another kind than Node"));
    refuses(&pods, with_bins(&pods), "the file has no Node");
}

#[test]
fn mvp_with_several_bin_types_is_read_only_by_those_who_ask_for_it() {
    let file = "1\n2\n10 3 -1\n6 1.5 1\n1\n1 3\n5\n";
    refuses(
        file,
        ReadOptions::default(),
        "line 3: several bin types or a limited supply are not supported here",
    );
    let workload = read(file, ReadOptions::default().accept_bin_types());
    assert_eq!(rows(&workload), ["type1 [10] 3 None", "type2 [6] 1.5 Some(1)"]);
    assert_eq!(workload.cost_as_text(solve(&workload, SolveOptions::default()).unwrap().cost()), "4.5");
}

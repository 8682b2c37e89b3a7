use vecpack::formats::{DecimalMark, ReadOptions, Workload, parse};
use vecpack::{Algorithm, Instance};

pub const CLEAN: &str = "name,cpu,memory,count,owner\nwéb,0.5,2Gi,2,ann\ndb,12,1536Mi,1,bob\n";
pub const CAPACITIES: &str = "cpu=16,memory=4Gi";

fn options(capacities: &str) -> ReadOptions {
    ReadOptions::default().capacities(capacities.parse().unwrap())
}

fn read(bytes: impl AsRef<[u8]>, capacities: &str) -> Workload {
    parse(bytes.as_ref(), &options(capacities)).unwrap()
}

fn names(workload: &Workload) -> Vec<&str> {
    (0..workload.instance().len()).map(|item| workload.item_name(item).unwrap()).collect()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let utf16 =
        |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let variants: Vec<Vec<u8>> = vec![
        CLEAN.into(),
        format!("\u{feff}{CLEAN}").into(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{}", CLEAN.replace(',', "\t"))),
        utf16(u16::to_be_bytes, CLEAN),
        CLEAN.chars().map(|mark| mark as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("sep=;\n{}", CLEAN.replace(',', ";").replace('.', ",")).into(),
        CLEAN.replace("0.5", "\"0,5\"").into(),
        CLEAN.replace("name,cpu,memory,count", "NAME,Cpu,MEMORY,Replicas").replace("Gi", " gib").into(),
        CLEAN.replace(',', " ,\u{a0}").into(),
        CLEAN.replace('\n', "\n,,,,\n\n").into(),
        format!("2026\nInventory, by cpu\n\n{CLEAN}").into(),
        format!("{CLEAN}Total,12.5,3.5Gi,3,\n").into(),
        CLEAN.replace("0.5", "500m").replace("1536Mi", "\"1,610,612,736\"").replace(",2,", ",2.0,").into(),
        r#"[{"name": "wéb", "cpu": 5e-1, "memory": "2Gi", "count": 2}, {"memory": "1.5Gi", "cpu": 12, "id": "db"}]"#.into(),
    ];
    let expected = Instance::new([160, 4 << 30], [[5, 2 << 30], [5, 2 << 30], [120, 1536 << 20]]).unwrap();
    for variant in variants {
        let workload = read(&variant, CAPACITIES);
        assert_eq!(
            (workload.instance(), names(&workload)),
            (&expected, vec!["wéb", "wéb", "db"]),
            "{}",
            variant.escape_ascii()
        );
    }
}

#[test]
fn decimals_are_exact() {
    let workload = read("size\n0.1\n0.2\n0.7\n", "size=1");
    assert_eq!("ffd".parse::<Algorithm>().unwrap().pack(workload.instance(), 0).unwrap().bin_count(), 1);
    assert_eq!(read("size\n0,1\n0,2\n0,7\n", "size=1").instance(), workload.instance());
}

#[test]
fn what_was_recognised_or_assumed_is_reported() {
    assert_eq!(read(CLEAN, CAPACITIES).notes(), ["names from `name`; counts from `count`; ignoring `owner`"]);
    assert_eq!(
        names(&read(b"id,cpu\n\xf1\xe5\xf0\xe2\xe5\xf0 \xe1\xe0\xe7\xfb,1\n", "cpu=2")),
        ["сервер базы"]
    );
    assert_eq!(
        names(&read(["id,cpu\nárvíztűrő,1\n".as_bytes(), b"caf\xe9,1\n"].concat(), "cpu=2")),
        ["árvíztűrő", "café"]
    );
    let legacy = b"id,cpu\nGy\xf5r,1\n";
    assert!(read(legacy, "cpu=2").notes()[1].contains("line 2 is not UTF-8"));
    assert_eq!(names(&parse(legacy, &options("cpu=2").encoding("windows-1250")).unwrap()), ["Győr"]);
}

#[test]
fn flags_choose_the_name_and_count_columns() {
    let workload =
        parse(CLEAN.as_bytes(), &options(CAPACITIES).name_column("Owner").count_column("")).unwrap();
    assert_eq!(names(&workload), ["ann", "bob"]);
}

#[test]
fn a_number_that_could_be_grouped_is_settled_by_its_table_or_a_flag() {
    let first = |text: &str, options: ReadOptions| {
        let instance = parse(text.as_bytes(), &options)?.into_instance();
        Ok::<_, vecpack::Error>(instance.item(0)[0] as f64 / instance.capacities()[0] as f64 * 2048.0)
    };
    assert_eq!(first("a;b\n1,024;x\n0,5;x\n", options("a=2048")), Ok(1.024));
    assert_eq!(first("a;b\n1.024;x\n0,5;x\n", options("a=2048")), Ok(1024.0));
    assert_eq!(first("a,b\n1.024,x\n", options("a=2048")), Ok(1.024));
    assert_eq!(first("a;b\n1.024;x\n", options("a=2048").decimal_mark(DecimalMark::Comma)), Ok(1024.0));
    assert!(
        first("a;b\n1.024;x\n", options("a=2048"))
            .unwrap_err()
            .to_string()
            .contains("line 2: `a`: `1.024` could be a decimal or")
    );
}

#[test]
fn a_limit_on_items_is_one_more_resource() {
    let workload =
        parse(b"a,count\n0,7\n", &options("a=1").max_items_per_bin(3.try_into().unwrap())).unwrap();
    assert_eq!(workload.instance(), &Instance::new([1, 3], [[0, 1]; 7]).unwrap());
}

#[test]
fn a_bad_table_is_refused_with_its_line_and_cause() {
    for (text, expected) in [
        ("name,cores\na,1\n", "line 1: there is no column `cpu`; the columns are `name`, `cores`"),
        ("cpu,CPU\n1,2\n", "line 1: columns 1 and 2 are both called `cpu`"),
        ("cpu,count,replicas\n1,2,3\n", "`count`, `replicas` could each count the copies"),
        ("name,cpu\r\n\r\n\"a\r\nb\",1\r\nc,\r\n", "line 5: `cpu`: the value is missing"),
        ("name,cpu\na\n", "line 2: `cpu`: the value is missing"),
        ("name,cpu\na,-1\n", "line 2: `cpu`: `-1` is negative"),
        ("name,cpu\na,n/a\n", "line 2: `cpu`: `n/a` is not a number"),
        ("name,cpu\na,1 2\n", "line 2: `cpu`: `1 2` is not a number"),
        ("name,cpu\na,0,5\n", "line 2: 3 cells under a header of 2 columns"),
        ("cpu,name\n1,\"a\n2,b\n3,c\n", "line 2: a quote is opened and not closed"),
        ("cpu,count\n1,\n", "line 2: `count`: the value is missing"),
        ("cpu,count\n1,1e12\n", "line 2: 1,000,000,000,000 items are more than the limit"),
        ("cpu\n0.00000000000000000001\n", "line 2: `cpu`: 0.00000000000000000001 has too many decimals"),
        (
            "name,cpu\na,17\nb,1\nc,16.5\n",
            "2 items do not fit into an empty bin\n  \
             line 2: `a` is larger than the bin: it needs 17 of `cpu` (capacity 16)\n  \
             line 4: `c` is larger than the bin: it needs 16.5 of `cpu` (capacity 16)",
        ),
    ] {
        let message = parse(text.as_bytes(), &options("cpu=16")).unwrap_err().to_string();
        assert!(message.contains(expected), "{text:?} gave {message}");
    }
}

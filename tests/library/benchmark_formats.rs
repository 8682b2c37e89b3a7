use vecpack::Instance;
use vecpack::formats::{Format, ReadOptions, parse};

pub const VBP: &str = "2\n10 20\n2\n3 4 2\n5 6 1\n";
pub const MVP: &str = "2\n1\n10 20 1 -1\n2\n1 2\n3 4\n1 1\n5 6\n";
pub const AUTHORS: &str = "2 \n10 20  \n1 3 4 \n2 3 4 \n3 5 6 \n";
pub const BPP: &str = "3\r\n10\r\n3\r\n3\r\n5\r\n";
pub const CSP: &str = "2\n10\n3\t2\n5\t1\n";
pub const ORLIB: &str = "2\n one \n 10 3 2\n3\n3\n5\n two \n 1.0 3 1\n0.1\n0.2\n0.7\n";
pub const HARD28: &str = "'BPP    14'\n  2\n  10\n  3   2\n  5   1\n'BPP   832'\n  1\n  9\n  4   1\n";
pub const JSON: &str = r#"{"capacities": [10, 20], "items": [{"demands": [3, 4], "count": 2}, [5, "6"]]}"#;

fn read(text: impl AsRef<[u8]>) -> Instance {
    parse(text.as_ref(), &ReadOptions::default()).unwrap().into_instance()
}

fn refusal(text: &str) -> String {
    parse(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string()
}

fn one_dimension() -> Instance {
    Instance::new([10], [[3], [3], [5]]).unwrap()
}

#[test]
fn each_format_is_detected_and_read() {
    let expected = Instance::new([10, 20], [[3, 4], [3, 4], [5, 6]]).unwrap();
    for text in [VBP, MVP, AUTHORS, JSON, &AUTHORS.replacen('2', "3", 1)] {
        assert_eq!(read(text), expected, "{text}");
    }
    for text in [BPP, CSP, "1\n10\n2\n3 2\n5 1\n", "1\n10\n1 3\n2 3\n3 5\n", "# a remark\n\n3\n10\n3\n3\n5"] {
        assert_eq!(read(text), one_dimension(), "{text}");
    }
}

#[test]
fn prose_in_a_legacy_code_page_gives_the_planted_optimum() {
    let text = b"1\nA l\xe1da: \n10 \n\n1 3\n2 3\nAz 1. l\xe1da 2 db\n \n3 5\nAz 2. l\xe1da 1 db\nAz 4 db t\xe1rgy 2 l\xe1da\n";
    let workload = parse(text, &ReadOptions::default()).unwrap();
    assert_eq!((workload.instance(), workload.planted_optimum()), (&one_dimension(), Some(2)));
    assert!(workload.notes().is_empty());
    let cut = parse(&text[..text.len() - 21], &ReadOptions::default()).unwrap_err();
    assert!(cut.to_string().contains("ends before its closing line"), "{cut}");
}

#[test]
fn one_of_several_instances_is_picked_by_name() {
    let pick = |text: &str, name: &str| parse(text.as_bytes(), &ReadOptions::default().instance(name));
    assert_eq!(pick(ORLIB, "one").unwrap().instance(), &one_dimension());
    assert_eq!(pick(ORLIB, "two").unwrap().instance(), &Instance::new([10], [[1], [2], [7]]).unwrap());
    assert_eq!(pick(HARD28, "bpp14").unwrap().instance(), &one_dimension());
    assert_eq!(pick(HARD28, "BPP   832").unwrap().name(), Some("BPP_832"));
    assert_eq!(
        pick(ORLIB, "six").unwrap_err().to_string(),
        "there is no instance `six`; the file holds one, two"
    );
    assert_eq!(refusal(ORLIB), "the file holds 2 instances; pick one with `ReadOptions::instance`: one, two");
}

#[test]
fn an_ambiguous_file_asks_for_its_format() {
    assert_eq!(
        refusal("1\n10\n1 3\n"),
        "this could be `authors` or `csp`; say which with `ReadOptions::format`"
    );
    let items =
        |format| parse(b"1\n10\n1 3\n", &ReadOptions::default().format(format)).unwrap().instance().len();
    assert_eq!((items(Format::Authors), items(Format::Csp)), (1, 3));
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    for (text, expected) in [
        ("", "the file is empty"),
        ("2\n10 20\n", "line 2: the file ends before the number of item rows"),
        ("2\n10 20\n3\n3 4 1\n", "line 3: declares 3 item rows, but the file ends after 1"),
        ("2\n10 20\n1\n3 4 1\n5 6 1\n", "line 5: more follows the 1 item row that line 3 declares"),
        ("2\n10 20\n2\n3 4 1\n5 6\n", "line 5: expected 3 numbers"),
        ("2\n10 20\n1\n3 -4 1\n", "line 4: the size `-4` is negative"),
        ("2\n10 20\n1\n3 4x 1\n", "line 4: the size `4x` is not a number"),
        ("2\n10 20\n1\n3 4k 1\n", "line 4: the size `4k` is not a number"),
        ("2\n10 20\n1\n3 4 1.5\n", "line 4: the number of copies: `1.5` is not a whole number"),
        ("2\n10 0\n1\n3 0 1\n", "line 2: a capacity is zero"),
        ("2\n10 20\n1\n3 21 1\n", "line 4: item 0 is larger than the bin: it needs 21 of `d2` (capacity 20)"),
        (
            "2\n10 20\n1\n3 4 1000000000000\n",
            "line 4: 1,000,000,000,000 items are more than the limit of 10,000,000",
        ),
        ("2\n10 20\n1000000000000\n3 4 1\n", "line 3: 1,000,000,000,000 items are more than the limit"),
        ("2000\n10 20\n1\n", "line 1: 2,000 dimensions are more than the limit of 1,024"),
        ("2\n10 20\n1 3 4\n3 5 6\n", "line 4: expected item number 2, found 3"),
        ("9\n10 20\n1 3 4\n", "line 1: declares 9, but the file has 2 dimensions and 1 item"),
        ("2\n3\n10 20 1 -1\n", "line 3: the file ends before the last bin type"),
        ("{\"capacities\": [10],\n\"items\": [\n[3],\n[-1]]}", "line 4: dimension 1: `-1` is negative"),
        (
            "{\"capacities\": [10],\n\"items\": [\n[3, 4]]}",
            "line 3: expected 1 demand, one per capacity, found 2",
        ),
        ("{\"version\": 2, \"capacities\": [10], \"items\": []}", "format version 2 is unknown"),
        ("{\"capacities\": [10],\n\"itmes\": []}", "line 2: there is no key `itmes`; did you mean `items`?"),
        (r#"{"capacities": {"a": 1, "b": 2}, "items": [[1, 2]]}"#, "needs `capacities` as a list too"),
        ("PK\u{3}\u{4}", "this is not a workbook that can be read"),
    ] {
        assert!(refusal(text).contains(expected), "{text:?} gave {}", refusal(text));
    }
}

#[test]
fn too_many_demands_in_all_are_refused() {
    let text = format!("20\n{}\n1\n{} 9000000\n", ["9"; 20].join(" "), ["1"; 20].join(" "));
    assert!(refusal(&text).contains("180,000,000 demands (items × dimensions) are more than the limit"));
}

#[test]
fn line_breaks_mean_nothing_to_vpsolver() {
    let named =
        vecpack::formats::read("tests/cases/tables/vbp-free-layout.vbp", &ReadOptions::default()).unwrap();
    assert_eq!(named.instance(), &Instance::new([10, 10], [[6, 6], [5, 5], [5, 5]]).unwrap());

    for (format, usual) in [(Format::Vbp, VBP), (Format::Mvp, MVP)] {
        let read_as = |text: &str| parse(text.as_bytes(), &ReadOptions::default().format(format));
        let numbers: Vec<&str> = usual.split_whitespace().collect();
        for width in 1..=numbers.len() {
            let text =
                numbers.chunks(width).map(|it| it.join(" ")).collect::<Vec<_>>().join("\n# a remark\n");
            for text in [format!("$INSTANCE{{\n{text}\n}};\n$VTYPE{{I}};"), text] {
                let workload = read_as(&text).unwrap();
                assert_eq!(workload.instance(), &read(usual), "{text}");
                assert!(workload.notes()[0].contains("read in order"));
            }
        }
        // A missing or spare number is never made up for.
        assert!(read_as(&numbers[..numbers.len() - 1].join("\n")).is_err());
        assert!(read_as(&(numbers.join("\n") + "\n7")).is_err());
    }
    let negative =
        parse(b"2 10\n10 2\n\n3 4 1 5\n6 -1", &ReadOptions::default().format(Format::Vbp)).unwrap_err();
    assert_eq!(negative.to_string(), "line 4: the number of copies: `-1` is negative");
}

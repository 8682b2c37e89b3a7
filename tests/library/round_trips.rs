use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use vecpack::Algorithm;
use vecpack::formats::{Format, ReadOptions, Workload, parse, write};

use crate::strategies::{instance, seeded};
use crate::{benchmark_formats as samples, tables};

fn written(workload: &Workload, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(workload, format, &mut bytes).unwrap();
    bytes
}

fn name() -> impl Strategy<Value = String> {
    let pieces =
        vec!["a", "B", "7", " ", ",", ";", "\t", "\n", "\"", "'", "=", "-", "@", "|", "\\", "é", "中", "#"];
    vec(select(pieces), 0..6).prop_map(|pieces| pieces.concat().trim().to_owned())
}

/// A file, and the options under which it is valid.
fn sample() -> impl Strategy<Value = (&'static str, ReadOptions)> {
    let plain = ReadOptions::default();
    select(vec![
        (samples::VBP, plain.clone()),
        (samples::MVP, plain.clone()),
        (samples::AUTHORS, plain.clone()),
        (samples::BPP, plain.clone()),
        (samples::CSP, plain.clone()),
        (samples::JSON, plain.clone()),
        (samples::ORLIB, plain.clone().instance("two")),
        (samples::HARD28, plain.clone().instance("BPP 14")),
        ("name,a,count,a_capacity\nx,1.5,2,4\ny,2,1,4\n", plain.clone()),
        (tables::CLEAN, plain.capacities(tables::CAPACITIES.parse().unwrap())),
    ])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_writer_gives_back_the_instance(instance in instance(1..=5, 0..=12)) {
        for format in [Format::Vbp, Format::Csv, Format::Tsv, Format::Json] {
            let bytes = written(&instance.clone().into(), format);
            // `1 / capacity / 0` is also a BPP file of one empty item.
            let is_ambiguous = format == Format::Vbp && instance.is_empty() && instance.dimensions() == 1;
            let options = if is_ambiguous { ReadOptions::default().format(format) } else { ReadOptions::default() };
            prop_assert_eq!(&parse(&bytes, &options).unwrap().into_instance(), &instance, "{}", format);
        }
    }

    #[test]
    fn names_decimals_and_copies_survive(rows in vec((name(), 0..=4000_u32, 0..=9_u32, 1..4_u32), 1..8)) {
        let items: Vec<_> = (rows.iter())
            .map(|(name, a, b, count)| serde_json::json!({"name": name, "demands": [format!("{a}m"), b], "count": count}))
            .collect();
        let json = serde_json::json!({"resources": ["=cpu", "count"], "capacities": [4, "9.5"], "items": items});
        let original = parse(json.to_string().as_bytes(), &ReadOptions::default()).unwrap();
        let names: Vec<_> = rows.iter().flat_map(|(name, .., count)| vec![Some(name.as_str()); *count as usize]).collect();
        for format in [Format::Csv, Format::Tsv, Format::Json] {
            let copy = parse(&written(&original, format), &ReadOptions::default()).unwrap();
            prop_assert_eq!(copy.instance(), original.instance());
            prop_assert_eq!(copy.resource_names().collect::<Vec<_>>(), ["=cpu", "count"]);
            prop_assert_eq!(&(0..names.len()).map(|item| copy.item_name(item)).collect::<Vec<_>>(), &names);
        }
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn a_mangled_file_is_refused_with_a_cause_or_can_be_packed(
        (text, options) in sample(),
        edits in vec((any::<Index>(), 0..4_usize, select(vec![
            &b""[..], b"0", b"1", b"-", b".", b",", b";", b" ", b"\n", b"\r", b"\"", b"'", b"[", b"{", b"e", b"Ei", b"e-30",
            b"\0", b"\xff", b"\xc3", b"\xc2\xa0", b"\xef\xbb\xbf", b"\xff\xfe", b"99999999999", b"18446744073709551616", b"Az 1 ",
        ])), 1..4),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (position, removed, inserted) in edits {
            let start = position.index(bytes.len() + 1);
            bytes.splice(start..(start + removed).min(bytes.len()), inserted.iter().copied());
        }
        match parse(&bytes, &options) {
            Ok(workload) => prop_assert!("dotp".parse::<Algorithm>().unwrap().pack(workload.instance(), 0).is_ok()),
            Err(error) => prop_assert!(error.to_string().len() > 10),
        }
    }
}

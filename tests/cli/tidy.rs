//! Tables as data.

use crate::run::{SMALL, stored_outcomes};
use crate::sandbox::Sandbox;

#[test]
fn a_tidy_file_has_each_number_of_a_cell_unrounded_and_named() {
    let sandbox = stored_outcomes().with("p.csv", "row,All\nGH,7\n");
    let exhibits = "  shared: { kind: detail, instances: a, rows: [[FFD, New]] }
  excess: { kind: excess, rows: GH, published: p.csv, transpose: true }
  tests: { kind: wilcoxon, rows: GH, against: FFD }
";
    sandbox.write("m.yaml", sandbox.read("m.yaml") + exhibits);
    sandbox.run("report m.yaml --out out").ok();
    let tidy = |name: &str| sandbox.read(&format!("out/tables/{name}.tidy.csv"));
    assert_eq!(
        tidy("shared"),
        "Algorithm,Column,Quantity,Value
Lower bound,a,bins,10
FFD,a,bins,11
New,a,mean bins,14.5
New,a,fewest bins,14
New,a,most bins,15
"
    );
    assert!(tidy("gaps").contains("New,All,mean bins above,1\nNew,All,instances reached,2\n"));
    assert!(
        tidy("excess").contains("\nGH,All,per cent above,10.0000")
            && tidy("excess").ends_with("GH,All,published,7\n")
    );
    assert!(tidy("tests").contains("GH,FFD,–,p,0.25\n"));
    assert!(sandbox.read("out/tables/shared.csv").ends_with("\"FFD, New\",\"11, 14.50 (14–15)\"\n"));
}

#[test]
fn every_table_of_the_paper_has_a_tidy_file_whose_values_are_numbers() {
    let mut tables = 0;
    for name in
        crate::paper::names().filter_map(|path| path.strip_prefix("report/tables/")?.strip_suffix(".tex"))
    {
        if ["new-algorithms", "deviations", "verdicts"].contains(&name) {
            continue;
        }
        let text = crate::paper::file(&format!("report/tables/{name}.tidy.csv"));
        let records: Vec<std::collections::HashMap<String, String>> =
            csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect();
        assert!(!records.is_empty(), "{name}");
        for record in records {
            let [quantity, value] = ["Quantity", "Value"].map(|heading| &record[heading]);
            assert!(
                !quantity.is_empty() && value.parse::<f64>().is_ok_and(f64::is_finite),
                "{name}: {record:?}"
            );
        }
        tables += 1;
    }
    assert!(tables >= 20);
}

#[test]
fn a_name_that_looks_like_a_number_stays_as_it_is() {
    let tables = "  classes: { kind: classes }\n  totals: { kind: totals, by: class }\n";
    let sandbox = Sandbox::new().with("m.yaml", SMALL.replace("small:", "'1,5':") + tables);
    sandbox.run("run m.yaml --out out").ok();
    for file in ["classes.csv", "classes.tidy.csv", "totals.csv", "totals.tidy.csv"] {
        assert!(sandbox.read(&format!("out/tables/{file}")).contains("\"1,5\""), "{file}");
    }
}

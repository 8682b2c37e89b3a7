//! The page that sets the paper's tables beside ours.

use insta::assert_snapshot;

use crate::paper::{file, printed, stored_outcomes};

fn page() -> &'static str {
    file("report/paper-tables.md")
}

#[test]
fn all_cells_and_their_marks() {
    let tables = (1..=7).map(|number| file(&format!("report/tables/paper-table{number}.csv")));
    assert_snapshot!(tables.collect::<Vec<_>>().join("\n"));
}

/// The expected values are the paper's, and those that an independent program gets from the authors' files.
#[test]
fn known_cells_are_shown_as_they_are() {
    for expected in [
        "| FFD | The paper | 271 | 269 | 476 |\n|  | Their instances | ✓ 271 | ✓ 269 | ✓ 476 |\n|  | Fresh instances | ≈ 274 | ≈ 289 | ≈ 488 |",
        "| The paper | 270, 272 | 274, 272 | 476, 485 |\n|  | Their instances | ✓ 270, 272 | **≠ 270, 272** | ✓ 476, 485 |",
        "| The paper | 43 | 34 | 19 | 8 | 2 | 106 |\n|  | Their logs | 41 | 33 | 17 | – | – | – |",
        "| The paper | 5 | 1000 | 10000 |\n|  | Their instances | ✓ 5 | ✓ 1000 | **≠ 1000** |",
        "they differ from it in 12 of 15 cells",
    ] {
        assert!(page().contains(expected), "{expected}");
    }
}

#[test]
fn the_tidy_file_names_each_printed_number() {
    let tidy = file("report/tables/paper-table6.tidy.csv");
    for row in [
        "L2,The paper,class7_400,bins,274",
        "L2,Their instances,class7_400,bins,270",
        "FFDVal,The paper,class7_400,most bins,305",
    ] {
        assert!(tidy.lines().any(|line| line == row), "{row}");
    }
}

#[test]
fn each_cell_beyond_chance_has_a_sentence_with_a_remark() {
    let mut cells = 0;
    for part in page().split("\n## Table ").skip(1) {
        let sentences: Vec<&str> = part.lines().filter(|line| line.starts_with("- **")).collect();
        let marks = part.matches("**≠ ").count();
        assert_eq!(
            sentences.iter().map(|it| it.matches(" instances give ").count()).sum::<usize>(),
            marks,
            "{part}"
        );
        // What is computed ends with a number, and a remark with a word.
        assert!(
            sentences
                .iter()
                .all(|it| it.trim_end_matches('.').ends_with(char::is_alphabetic) && !it.ends_with(" bins."))
        );
        cells += marks;
    }
    assert!(cells >= 10);
}

#[test]
fn a_printed_table_may_come_from_a_spreadsheet_and_a_row_that_we_lack_is_noted() {
    let sandbox = stored_outcomes().with_only_studies(&["replication", "reruns-in-detail"]);
    let printed = "Algorithm;CLASS6_1000;class7_400;class8_1000;\nl2, L2-gp;270, 272;274, 272;476, 485;\nFFDRev;1;2;3;\n";
    sandbox.write("data/published/table6.csv", printed);
    sandbox.run("report").fails(0, "has no cell for `FFDRev` under `CLASS6_1000`");
    let table = sandbox.read("report/tables/paper-table6.md");
    assert!(table.contains("| Their instances | ✓ 270, 272 | **≠ 270, 272** | ✓ 476, 485 |\n"), "{table}");
}

#[test]
fn every_form_has_the_seven_tables_in_order() {
    for (form, place) in [
        ("md", "<a id=\"table-paper-tableN\">"),
        ("html", "id=\"table-paper-tableN\""),
        ("tex", "{N}\\input{tables/paper-tableN.tex}"),
    ] {
        let text = file(&format!("report/paper-tables.{form}"));
        assert!(
            (1..=7).map(|number| text.find(&place.replace('N', &number.to_string())).unwrap()).is_sorted()
        );
        assert!(!text.contains("??") && !text.contains("U+"), "{form}");
    }
}

#[test]
fn reproduce_ends_with_table_3_and_the_path_of_the_page() {
    let words = printed().split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains(
        "Attained the optimum The paper 25 8 0 0 0 33 Their logs ✓ 25 5 1 – – – Their instances ✓ 25 ≠ 5"
    ));
    assert!(words.ends_with("report/paper-tables.md"), "{words}");
}

#[test]
fn every_table_says_which_instances_it_is_from() {
    let tables =
        crate::paper::names().filter(|path| path.starts_with("report/tables/") && path.ends_with(".md"));
    let silent = tables.filter(|path| {
        !["The instances are ", "| Their instances |", "the authors' instances", "| Vectorpack 0–4"]
            .iter()
            .any(|words| file(path).contains(words))
    });
    // These two describe the algorithms and the method, and have no results.
    assert_eq!(
        silent.collect::<Vec<_>>(),
        ["report/tables/deviations.md", "report/tables/new-algorithms.md"]
    );
}

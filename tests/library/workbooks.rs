use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use vecpack::formats::{BinTable, ReadOptions};
use zip::write::SimpleFileOptions;

use crate::exports::{check, options, read, refused};

/// Cells that parse as numbers are stored as numbers.
fn sheet(name: &str, table: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap();
    for (row, line) in (0..).zip(table.lines()) {
        for (column, cell) in (0..).zip(line.split('|')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) if cell.starts_with('=') => sheet.write(row, column, Formula::new(cell)).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    sheet
}

fn xlsx(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    sheets.into_iter().for_each(|sheet| book.push_worksheet(sheet));
    book.save_to_buffer().unwrap()
}

fn archive(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(*name, SimpleFileOptions::default().compression_level(Some(2))).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each row with its repeats, of one cell with its repeats.
fn ods(rows: &[(u32, &[(u32, &str)])]) -> Vec<u8> {
    let cell = |&(times, value): &(u32, &str)| match value.parse::<f64>() {
        _ if value.is_empty() => format!(r#"<table:table-cell table:number-columns-repeated="{times}"/>"#),
        Ok(_) => format!(
            r#"<table:table-cell table:number-columns-repeated="{times}" office:value-type="float" office:value="{value}"/>"#
        ),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>"#
        ),
    };
    let row = |(times, cells): &(u32, &[(u32, &str)])| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{times}">{}</table:table-row>"#,
            cells.iter().map(cell).collect::<String>()
        )
    };
    ods_of(&rows.iter().map(row).collect::<String>())
}

fn ods_of(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><table:table table:name="vms">{rows}</table:table></office:document-content>"#
    );
    let kind = b"application/vnd.oasis.opendocument.spreadsheet";
    archive(&[
        ("mimetype", kind),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

#[test]
fn a_sheet_is_read_by_the_rules_of_csv() {
    let table = "Inventory\n\n|name|cpu|Memory (GiB)\n|a|0.30000000000000004|2\n|b|1.024|4096 MiB\n|c|0,5|1\n|Total|1.824|7\n\n|Made on Monday";
    let (expected, capacity) = ("a:7.5/25 b:25.6/50 c:12.5/12.5", options("cpu=4,memory=8Gi"));
    check(xlsx([sheet("vms", table)]), &capacity, expected, "1 row (line 7) of totals");
    check(
        include_bytes!("../cases/inputs/old.xls"),
        &capacity,
        "a:12.5/25 b:25.6/50",
        "1 row (line 6) of totals",
    );
    let header: &[(u32, &str)] = &[(1, "name"), (1, "cpu"), (1, "Memory (GiB)")];
    let open = ods(&[(1, header), (2, &[(1, "a"), (2, "2"), (1000, "")]), (1_048_000, &[(1024, "")])]);
    check(open, &capacity, "a:50/25 a:50/25", "");
}

#[test]
fn the_sheet_is_the_one_with_the_columns_or_the_one_named() {
    let book = || {
        xlsx([
            sheet("vHost", "Host|# Cores\nh|64"),
            sheet("vInfo", "VM|CPUs\na|2"),
            sheet("vCPU", "VM|CPUs|Sockets\na|4|1"),
        ])
    };
    check(book(), &options("cpus=8,sockets=2"), "a:50/50", "reading the sheet `vCPU`");
    check(book(), &options("cpus=8").sheet("vinfo"), "a:25", "");
    refused(
        book(),
        &options("cpus=8"),
        "the sheets `vInfo`, `vCPU` all have the wanted columns; pick one with `ReadOptions::sheet`",
    );
    refused(
        book(),
        &options("cpus=8").sheet("x"),
        "there is no sheet `x`; the sheets are `vHost`, `vInfo`, `vCPU`",
    );
    refused(book(), &options("cpus=8,gpus=1"), "line 1: sheet `vInfo`: there is no column `gpus`");
    refused("cpus\n1\n", &options("cpus=8").sheet("x"), "this is not a workbook");
}

#[test]
fn cells_that_hold_no_demand_are_not_taken_for_one() {
    let mut dated = sheet("vms", "name|cpu\na");
    dated
        .write_with_format(
            1,
            1,
            ExcelDateTime::from_ymd(2026, 1, 5).unwrap(),
            &Format::new().set_num_format("d.m"),
        )
        .unwrap();
    refused(xlsx([dated]), &options("cpu=99999"), "line 2: sheet `vms`: `cpu`: `2026-01-05` is not a number");
    check(xlsx([sheet("vms", "name|cpu\na|=2*2")]), &options("cpu=8"), "a:0", "has the stored result 0");
    check(xlsx([sheet("vms", "name|cpu\na|2\nTotal|=SUM(B2:B2)")]), &options("cpu=8"), "a:25", "of totals");
}

/// Each range is its first row and column, and its last.
fn merged(table: &str, ranges: &[(u32, u16, u32, u16)]) -> Vec<u8> {
    let mut sheet = sheet("vms", table);
    for &(top, left, bottom, right) in ranges {
        let cell = table.lines().nth(top as usize).unwrap().split('|').nth(left.into()).unwrap();
        sheet.merge_range(top, left, bottom, right, cell, &Format::new()).unwrap();
    }
    xlsx([sheet])
}

#[test]
fn a_merged_cell_counts_for_each_of_its_rows() {
    let capacity = || options("cpu=100,disk=100");
    let shared = merged(
        "site|name|cpu|disk\nx|a|1|5\n|b||\n|c|2|\ny|d|3|6",
        &[(1, 0, 3, 0), (1, 2, 2, 2), (1, 3, 3, 3)],
    );
    check(&shared, &capacity(), "a:1/5 b:1/5 c:2/5 d:3/6", "");
    check(&shared, &capacity().only_where("site", "x"), "a:1/5 b:1/5 c:2/5", "left out 1 row");
    check(merged("name|cpu|disk\nweb|1|5\n|2|6", &[(1, 0, 2, 0)]), &capacity(), "web:1/5 web:2/6", "");
    // A title across the columns, over a header of two rows.
    let titled =
        merged("cpu and disk\nname|Needs\n|cpu|disk\na|1|5", &[(0, 0, 0, 2), (1, 0, 2, 0), (1, 1, 1, 2)]);
    check(titled, &capacity(), "a:1/5", "");
    // A range that starts under an earlier one, and is wider.
    let wider =
        merged("name|x|y|cpu|disk\na||u|1|5\nb|||2|6\nc|v||3|7\nd|||4|8", &[(1, 2, 2, 2), (3, 1, 4, 2)]);
    check(wider, &capacity().only_where("x", "v"), "c:3/7 d:4/8", "left out 2 rows");
}

#[test]
fn an_item_that_is_merged_over_several_rows_is_one() {
    let book = merged("name|cpu|disk\na|4|10\n||20\nb|2|30", &[(1, 0, 2, 0), (1, 1, 2, 1)]);
    check(&book, &options("cpu=100"), "a:4 b:2", "1 row (line 3) whose name and demands are merged");
    check(&book, &options("cpu=100").only_where("disk", "20"), "a:4", "left out 2 rows");
    refused(
        &book,
        &options("cpu=100,disk=100"),
        "line 3: sheet `vms`: the name and `cpu` are merged with line 2",
    );
    check(merged("name|cpu\na|4\n\nb|2", &[(1, 0, 2, 0), (1, 1, 2, 1)]), &options("cpu=100"), "a:4 b:2", "");
}

#[test]
fn open_document_has_merged_cells_and_dates_too() {
    let text = |text: &str| format!(r#"office:value-type="string" office:string-value="{text}""#);
    let row = |cells: &[String]| {
        let cells: String = cells.iter().map(|cell| format!("<table:table-cell {cell}/>")).collect();
        format!("<table:table-row>{cells}</table:table-row>")
    };
    let day = |day: &str| format!(r#"office:value-type="date" office:date-value="{day}""#);
    let time = r#"office:value-type="time" office:time-value="PT09H05M00S""#.to_owned();
    let rows = [
        r#"<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>"#.to_owned(),
        row(&["name", "cpu", "when"].map(text)),
        row(&[text("a"), text("1") + r#" table:number-rows-spanned="2""#, day("2026-03-01T14:30:00")]),
        row(&[text("b"), text("99"), time]),
        row(&[text("c"), text("3"), day("2026-03-01")]),
    ];
    let book = ods_of(&rows.concat());
    check(&book, &options("cpu=100"), "a:1 b:1 c:3", "");
    for (when, item) in
        [("2026-03-01T14:30:00", "a:1"), ("2026-03-01 14:30", "a:1"), ("09:05", "b:1"), ("2026-03-01", "c:3")]
    {
        check(&book, &options("cpu=100").only_where("when", when), item, "left out 2 rows");
    }
}

#[test]
fn dates_and_times_are_told_apart() {
    let moments = [
        (46_082.0, "d.m.yy", "2026-03-01"),
        (46_082.75, "m/d/yy h:mm", "2026-03-01 18:00:00"),
        (0.25, "h:mm", "06:00:00"),
        (1.5, "[h]:mm", "36:00:00"),
    ];
    let mut dated = sheet("vms", "name|cpu|when\n|1\n|1\n|1\n|1");
    for (row, (days, format, _)) in (1..).zip(moments) {
        dated.write_with_format(row, 2, days, &Format::new().set_num_format(format)).unwrap();
    }
    let book = xlsx([dated]);
    let workload = read(&book, &options("cpu=8").name_column("when"));
    assert_eq!([0, 1, 2, 3].map(|item| workload.item_name(item).unwrap()), moments.map(|moment| moment.2));

    // Dates in both files are no resource.
    let hosts = BinTable::new("name,cpu,when\nh,8,2025-01-01\n");
    assert!(read(&book, &ReadOptions::default().bins(hosts)).resource_names().eq(["cpu"]));
}

#[test]
fn empty_rows_and_columns_cost_nothing() {
    let mut vast = sheet("vms", "name|cpu\na|2");
    vast.write_blank(1_048_575, 16_383, &Format::new().set_bold()).unwrap();
    vast.write(1_000_000, 16_000, "end of the list").unwrap();
    check(xlsx([vast]), &options("cpu=8"), "a:25", "(line 1000001) of remarks");
}

#[test]
fn bombs_and_damaged_files_are_refused() {
    let (capacity, too_large) = (options("cpu=8"), "unpacks to more than the limit");
    let bomb = archive(&[("xl/sharedStrings.xml", &vec![b' '; 160 << 20])]);
    refused(&bomb, &capacity, too_large);
    refused(ods(&[(1_000_000, &[(99, "1")])]), &capacity, too_large);
    refused(ods(&[(100_000, &[(1, &"long ".repeat(1000))])]), &capacity, too_large);
    refused(archive(&[("a.csv", b"cpu\n1\n")]), &capacity, "this is not a workbook that can be read");
    for whole in [xlsx([sheet("vms", "cpu\n1")]), include_bytes!("../cases/inputs/old.xls").to_vec()] {
        refused(&whole[..whole.len() / 2], &capacity, "or it is damaged");
    }
}

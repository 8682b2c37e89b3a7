//! A table as CSV in two ways: as it is shown, and as tidy data with one number in each row.

use super::caveat::Caveat;
use super::table::{Cell, Datum, Heading, Table};
use crate::formats::syntax::formula::guard;
use crate::{Error, Result};

impl Table {
    /// The table as it is shown. Numbers lose their grouping, and text cannot become a formula.
    pub(crate) fn csv(&self) -> Result<Vec<u8>> {
        let field = |(cell, column): (&Cell, &Heading)| match ungrouped(&cell.text) {
            Some(number) if !column.is_text => number,
            _ => guard(&cell.text).into_owned(),
        };
        let headings = self.columns.iter().map(|column| guard(&column.title).into_owned()).collect();
        let rows = self.rows.iter().map(|row| row.cells.iter().zip(&self.columns).map(field).collect());
        self.written([headings].into_iter().chain(rows))
    }

    /// The columns of text say what a row is about, and `Column` on which part of the instances.
    /// `Quantity` names the number, and `Value` is nothing but a number. None for a table of words.
    pub(super) fn numbers_as_csv(&self) -> Result<Option<Vec<u8>>> {
        if self.columns.iter().all(|column| column.is_text) {
            return Ok(None);
        }

        // The text columns are the keys. Each number gets a row of its own under them.
        let has_facets = self.columns.iter().any(|column| column.is_facet);
        let mut headings: Vec<&str> =
            self.columns.iter().filter(|it| it.is_text).map(|it| &*it.title).collect();
        headings.extend(has_facets.then_some("Column").into_iter().chain(["Quantity", "Value"]));
        // A row of one configuration keeps its spec as the key, by which it can be joined with the outcomes.
        let has_specs = self.rows.iter().any(|row| row.spec.is_some());
        headings.extend(has_specs.then_some("Label"));
        let mut records: Vec<Vec<String>> =
            vec![headings.into_iter().map(|it| guard(it).into_owned()).collect()];

        for row in &self.rows {
            let (keys, numbers): (Vec<_>, Vec<_>) =
                row.cells.iter().zip(&self.columns).partition(|it| it.1.is_text);
            for (column, datum) in numbers
                .into_iter()
                .flat_map(|(cell, it)| data(cell).into_iter().map(move |datum| (it, datum)))
            {
                let mut texts: Vec<&str> = keys.iter().map(|(cell, _)| cell.text.as_str()).collect();

                // A cell that covers several algorithms says whose number this is.
                if let Some((first, own)) =
                    texts.first_mut().zip(datum.row.as_deref().or(row.spec.as_deref()))
                {
                    *first = own;
                }
                let quantity = match column.is_facet {
                    true => datum.quantity.clone(),
                    false => format!("{} {}", column.title, datum.quantity).trim_end().to_owned(),
                };
                texts.extend(
                    has_facets.then_some(column.title.as_str()).into_iter().chain([quantity.as_str()]),
                );
                let fields = texts.into_iter().map(|text| guard(text).into_owned());
                let label = has_specs.then(|| guard(&row.cells[0].text).into_owned());
                records.push(fields.chain([number_text(datum.value)]).chain(label).collect());
            }
        }
        self.written(records.into_iter()).map(Some)
    }

    /// A line of comment would stop most readers of CSV, so a last column tells of missing results.
    fn written(&self, records: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>> {
        let omissions = self.caveats.iter().filter(|caveat| caveat.is_about_missing_results());
        let caveats: String = omissions.map(Caveat::in_brief).collect::<Vec<String>>().join(" ");
        // A table without rows must tell it too.
        let blank =
            (self.rows.is_empty() && !caveats.is_empty()).then(|| vec![String::new(); self.columns.len()]);
        let mut writer = csv::Writer::from_writer(Vec::new());
        for (line, mut record) in records.chain(blank).enumerate() {
            if !caveats.is_empty() {
                record.push(if line == 0 { "Caveats".to_owned() } else { caveats.clone() });
            }
            writer.write_record(record).map_err(Error::new)?;
        }
        writer.into_inner().map_err(Error::new)
    }
}

/// The numbers that a cell shows.
pub(crate) fn data(cell: &Cell) -> Vec<Datum> {
    match ungrouped(&cell.text).and_then(|number| number.parse().ok()) {
        Some(value) if cell.data.is_empty() => vec![Datum { row: None, quantity: String::new(), value }],
        _ => cell.data.clone(),
    }
}

/// `1234.5` for `1,234.5`. None if the text is not one number.
fn ungrouped(text: &str) -> Option<String> {
    Some(text.replace(',', ""))
        .filter(|plain| plain.parse().is_ok_and(f64::is_finite) && !text.contains(", "))
}

/// The shortest text that reads back as this number.
fn number_text(value: f64) -> String {
    if value != 0.0 && value.abs() < 1e-5 { format!("{value:e}") } else { (value + 0.0).to_string() }
}

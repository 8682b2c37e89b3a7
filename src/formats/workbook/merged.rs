//! Merged cells. A file stores the value in the top left one, but the sheet shows it beside every row that they span.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{BufReader, Read};
use std::ops::Range;

use calamine::Dimensions;
use quick_xml::events::Event;

use super::damage::damaged;
use super::limits::times;
use crate::error::Result;
use crate::formats::rows::CellKind;

/// Follows the merged ranges of a sheet while its cells are read in order. A place is a row and a column.
pub(super) struct MergedCells {
    /// The ranges that start below the current row, the lowest first.
    ahead: Vec<Dimensions>,
    /// The last range that has started in each column. It may have ended since.
    reached: BTreeMap<u32, Dimensions>,
    /// By column, the values that go on into the current row or below.
    values: BTreeMap<u32, MergedValue>,
}

struct MergedValue {
    text: String,
    kind: CellKind,
    last_row: u32,
}

impl MergedCells {
    pub(super) fn new(mut ranges: Vec<Dimensions>) -> Self {
        ranges.retain(|range| range.start.0 <= range.end.0 && range.start.1 <= range.end.1);
        ranges.sort_by_key(|range| Reverse(range.start));
        Self { ahead: ranges, reached: BTreeMap::new(), values: BTreeMap::new() }
    }

    /// The range to which a cell belongs. Rows must be asked about in order.
    #[inline]
    pub(super) fn range_at(&mut self, (row, column): (u32, u32)) -> Option<Dimensions> {
        while let Some(range) = self.ahead.pop_if(|range| range.start.0 <= row) {
            // Ranges do not overlap, so those that started in these columns have ended.
            self.reached.extract_if(range.start.1..=range.end.1, |_, _| true).for_each(drop);
            self.reached.insert(range.start.1, range);
        }
        let (_, &range) = self.reached.range(..=column).next_back()?;
        (row <= range.end.0 && column <= range.end.1).then_some(range)
    }

    /// Keeps the value of a range for its further rows. It stays in its first column, because a title or a remark that
    /// spans several is still one cell.
    pub(super) fn keep(&mut self, range: Dimensions, text: String, kind: CellKind) {
        let kind = CellKind { is_from_above: true, ..kind };
        self.values.insert(range.start.1, MergedValue { text, kind, last_row: range.end.0 });
    }

    pub(super) fn start_row(&mut self, row: u32) {
        self.values.retain(|_, value| row <= value.last_row);
    }

    /// What the current row gets from above in these columns.
    pub(super) fn values_in(&self, columns: Range<u32>) -> impl Iterator<Item = (u32, &str, CellKind)> {
        self.values.range(columns).map(|(&column, value)| (column, value.text.as_str(), value.kind))
    }
}

/// The merged ranges of the sheet at `position` in an OpenDocument file, which calamine does not give.
pub(super) fn ranges_of_open_document(content: impl Read, position: usize) -> Result<Vec<Dimensions>> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let (mut ranges, mut sheets): (Vec<Dimensions>, usize) = (Vec::new(), 0);
    let [mut row, mut next_row, mut column]: [u32; 3] = [0; 3];
    loop {
        buffer.clear();
        let element = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(ranges),
            Event::Start(element) | Event::Empty(element) => element,
            _ => continue,
        };
        let times = |attribute: &str| (times(&element, attribute) as u32).max(1);
        match element.name().0 {
            "table:table" => sheets += 1,
            _ if sheets != position + 1 => {}
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(times("table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let [rows, columns] =
                    ["table:number-rows-spanned", "table:number-columns-spanned"].map(times);
                let end = (row.saturating_add(rows - 1), column.saturating_add(columns - 1));
                ranges.extend((end != (row, column)).then_some(Dimensions { start: (row, column), end }));
                column = column.saturating_add(times("table:number-columns-repeated"));
            }
            _ => {}
        }
    }
}

//! A table that is too wide for its room, as several narrower ones. All widths are in points.

use std::ops::Range;

use super::table::{Heading, Row, Table};
use crate::experiments::report::drawing::text::Lines;

const BETWEEN_COLUMNS: usize = 6;
/// No text is broken into narrower lines than this.
const SHORTEST_LINE: usize = 56;

/// About the width of a text's longest line in type of 7 points, which is the smallest that stays legible.
fn width_of(text: &str) -> usize {
    let of_line = |line: &str| line.chars().map(|mark| if mark.is_uppercase() { 6 } else { 4 }).sum();
    text.lines().map(of_line).max().unwrap_or(0)
}

fn break_into_lines(text: &mut String, width: usize) {
    // A figure's type has about 7 pixels for each 4 of these points.
    *text = Lines::within((width.max(SHORTEST_LINE) * 7 / 4) as u32, text).joined();
}

impl Table {
    /// As few parts as fit, about equally wide. Each repeats the leading columns of text.
    pub(super) fn parts_within(&self, room: usize) -> Vec<Self> {
        let names = self.columns.iter().take_while(|column| column.is_text).count();
        let (columns, rows, widths) = self.with_short_lines(room * 2 / 5 / names.max(1));
        let width = |range: Range<usize>| -> usize {
            let own: Vec<(&String, usize)> =
                range.map(|at| (&columns[at].group, widths[at] + BETWEEN_COLUMNS)).collect();
            let groups = own.chunk_by(|a, b| a.0 == b.0);
            groups
                .map(|group| group.iter().map(|(_, width)| width).sum::<usize>().max(width_of(group[0].0)))
                .sum()
        };
        let room = (room + BETWEEN_COLUMNS).saturating_sub(width(0..names));

        // Columns under one heading stay together if they can.
        let mut units: Vec<Range<usize>> = Vec::new();
        for group in columns[names..].chunk_by(|a, b| !a.group.is_empty() && a.group == b.group) {
            let start = units.last().map_or(names, |unit| unit.end);
            let whole = start..start + group.len();
            let step = if width(whole.clone()) <= room { group.len() } else { 1 };
            units.extend(whole.step_by(step).map(|first| first..first + step));
        }
        let split_within = |room: usize| {
            let mut parts: Vec<Range<usize>> = Vec::new();
            for unit in &units {
                match parts.last_mut() {
                    Some(part) if width(part.start..unit.end) <= room => part.end = unit.end,
                    _ => parts.push(unit.clone()),
                }
            }
            parts
        };
        let fewest = split_within(room).len();
        let narrowest = Vec::from_iter(0..room).partition_point(|&less| split_within(less).len() > fewest);

        let part = |own: Range<usize>| {
            let kept = || (0..names).chain(own.clone());
            let row = |row: &Row| Row {
                cells: kept().map(|at| row.cells[at].clone()).collect(),
                is_apart: row.is_apart,
                spec: None,
            };
            let mut part = Self::default();
            part.columns = kept().map(|at| columns[at].clone()).collect();
            part.rows = rows.iter().map(row).collect();
            part
        };
        split_within(narrowest).into_iter().map(part).collect()
    }

    /// The columns and rows with their words broken into lines, and the width of each column.
    fn with_short_lines(&self, name_width: usize) -> (Vec<Heading>, Vec<Row>, Vec<usize>) {
        let (mut columns, mut rows) = (self.columns.clone(), self.rows.clone());
        let mut widths: Vec<usize> = Vec::new();
        for (at, column) in columns.iter_mut().enumerate() {
            let words = rows.iter_mut().filter(|_| column.is_text);
            words.for_each(|row| break_into_lines(&mut row.cells[at].text, name_width));
            let of_cells = rows.iter().map(|row| width_of(&row.cells[at].text)).max().unwrap_or(0);
            break_into_lines(&mut column.text, of_cells);
            break_into_lines(&mut column.group, name_width);
            widths.push(of_cells.max(width_of(&column.text)));
        }
        (columns, rows, widths)
    }
}

//! Fitting a table to a page or a column: its spanning headings, its broken lines, and its parts.

use std::ops::Range;

use super::table::{Row, Span, Table};
use crate::experiments::manifest::Width;

/// A column of words with more characters than this is broken into lines, if the table is too wide otherwise.
const LONGEST_UNBROKEN_CELL: usize = 20;
/// The characters that a page's width has room for in ordinary type.
const CHARACTERS_OF_PAGE: f64 = 100.0;
/// In type of 7 points, which is the smallest that stays legible.
const POINTS_OF_CHARACTER: usize = 4;
const POINTS_BETWEEN_COLUMNS: usize = 6;

impl Table {
    /// Works out the layout, once all cells are final.
    pub(crate) fn laid_out(mut self) -> Self {
        let numbered = self.caption.strip_prefix("Table ").and_then(|rest| rest.split_once(". "));
        let numbered = numbered.and_then(|(number, title)| Some((number.parse::<u32>().ok()?, title)));
        self.number = numbered.map(|(number, _)| number);
        self.caption_without_number = numbered.map_or(&*self.caption, |(_, title)| title).to_owned();

        if self.columns.iter().any(|column| !column.group.is_empty()) {
            for group in self.columns.chunk_by(|a, b| a.group == b.group) {
                let before = self.spans.last().map_or(0, |span| span.last);
                self.spans.push(Span {
                    text: group[0].group.clone(),
                    first: before + 1,
                    last: before + group.len(),
                });
            }
        }

        let widest = |at: usize| {
            let texts = self.rows.iter().map(|row| &row.cells[at].text).chain([&self.columns[at].text]);
            texts.map(|text| text.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.columns.len()).map(widest).collect();
        self.width = widths.iter().map(|width| width + 2).sum();
        self.break_long_text(&widths);
        if let Some(room) = self.room {
            self.latex_room = match room {
                Width::Column => r"\columnwidth".to_owned(),
                Width::Page => r"\textwidth".to_owned(),
                Width::Points(points) => format!("{points:.1}bp"),
            };
            self.parts = self.parts_within(room.points() as usize, &widths);
        }
        self
    }

    fn break_long_text(&mut self, widths: &[usize]) {
        let has_words = |at: usize| self.rows.iter().any(|row| row.cells[at].text.contains(' '));
        let is_long =
            |at: &usize| self.columns[*at].is_text && has_words(*at) && widths[*at] > LONGEST_UNBROKEN_CELL;
        let (long, short): (Vec<usize>, Vec<usize>) = (0..widths.len()).partition(is_long);
        let unbroken_width = short.iter().map(|&at| widths[at]).sum::<usize>() + 2 * widths.len();
        let widest =
            (CHARACTERS_OF_PAGE * self.room.unwrap_or(Width::Page).points() / Width::Page.points()) as usize;
        // Smaller type is the better cure when the other columns would leave the text no room.
        if self.width <= widest || long.is_empty() || unbroken_width > widest * 3 / 4 {
            return;
        }
        // The square root keeps the longest column from squeezing the others.
        let weight = |at: usize| (100 * widths[at]).isqrt();
        let total: usize = long.iter().map(|&at| weight(at)).sum();
        long.into_iter().for_each(|at| self.columns[at].share = 100 * weight(at) / total);
        self.unbroken_width = unbroken_width;
    }

    /// As few parts as fit into some points, about equally wide. Each repeats the leading columns of text.
    fn parts_within(&self, room: usize, widths: &[usize]) -> Vec<Self> {
        let points = |columns: Range<usize>| -> usize {
            widths[columns].iter().map(|width| width * POINTS_OF_CHARACTER + POINTS_BETWEEN_COLUMNS).sum()
        };
        let names = self.columns.iter().take_while(|column| column.is_text).count();
        let room = (room + POINTS_BETWEEN_COLUMNS).saturating_sub(points(0..names));

        // Columns under one heading stay together if they can.
        let mut units: Vec<Range<usize>> = Vec::new();
        for group in self.columns[names..].chunk_by(|a, b| !a.group.is_empty() && a.group == b.group) {
            let start = units.last().map_or(names, |unit| unit.end);
            let whole = start..start + group.len();
            let step = if points(whole.clone()) <= room { group.len() } else { 1 };
            units.extend(whole.step_by(step).map(|first| first..first + step));
        }
        let split_within = |room: usize| {
            let mut parts: Vec<Range<usize>> = Vec::new();
            for unit in &units {
                match parts.last_mut() {
                    Some(part) if points(part.start..unit.end) <= room => part.end = unit.end,
                    _ => parts.push(unit.clone()),
                }
            }
            parts
        };
        let fewest = split_within(room).len();
        if fewest < 2 || self.unbroken_width > 0 {
            return Vec::new();
        }

        let part = |own: Range<usize>| {
            let kept = || (0..names).chain(own.clone());
            let row = |row: &Row| Row {
                cells: kept().map(|at| row.cells[at].clone()).collect(),
                is_apart: row.is_apart,
                alias: None,
            };
            let mut part = Self::default();
            part.columns = kept().map(|at| self.columns[at].clone()).collect();
            part.rows = self.rows.iter().map(row).collect();
            part.laid_out()
        };
        (0..=room)
            .map(split_within)
            .find(|parts| parts.len() == fewest)
            .into_iter()
            .flatten()
            .map(part)
            .collect()
    }
}

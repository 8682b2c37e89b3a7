//! Rows that one note speaks of together.

use crate::wording::{counted, listed};

const LINES_NAMED: usize = 5;

#[derive(Default)]
pub(in crate::formats) struct Tally {
    count: usize,
    first_lines: Vec<usize>,
}

impl Tally {
    pub(in crate::formats) fn of(lines: impl IntoIterator<Item = usize>) -> Self {
        let mut tally = Self::default();
        lines.into_iter().for_each(|line| tally.add(line));
        tally
    }

    pub(in crate::formats) fn add(&mut self, line: usize) {
        self.count += 1;
        // Several records may stand on one line.
        if self.first_lines.len() <= LINES_NAMED && self.first_lines.last() != Some(&line) {
            self.first_lines.push(line);
        }
    }

    /// Gives `sentence` a text such as `2 rows (lines 4, 7)`. None if there are no rows.
    pub(in crate::formats) fn note(&self, sentence: impl FnOnce(String) -> String) -> Option<String> {
        let mut lines = self.first_lines.clone();
        lines.sort_unstable();
        let lines = match lines[..] {
            [] => return None,
            [only] => format!("line {only}"),
            _ if lines.len() <= LINES_NAMED => format!("lines {}", listed(lines)),
            _ => format!("lines {}, …", listed(&lines[..LINES_NAMED])),
        };
        Some(sentence(format!("{} ({lines})", counted(self.count, "row"))))
    }
}

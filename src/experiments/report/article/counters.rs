//! The numbers of sections, tables and figures.
//!
//! The paper's own tables keep their numbers, so all other tables are numbered within their section. In the appendix,
//! figures are too.

use super::markup::HeadingStyle;

#[derive(Default)]
pub(super) struct Counters {
    pub(super) is_in_appendix: bool,
    section: usize,
    subsection: usize,
    table: usize,
    figure: usize,
}

impl Counters {
    /// Counts a heading, and returns its number. That is empty for an unnumbered heading.
    pub(super) fn next_heading(&mut self, level: usize, style: HeadingStyle) -> String {
        match (style, level) {
            (HeadingStyle::Appendix, _) => {
                *self = Self { is_in_appendix: true, ..Self::default() };
                String::new()
            }
            (HeadingStyle::Numbered, 1) => {
                (self.section, self.subsection) = (self.section + 1, 0);
                self.table = 0;
                if self.is_in_appendix {
                    self.figure = 0;
                }
                self.section_number()
            }
            (HeadingStyle::Numbered, 2) => {
                self.subsection += 1;
                format!("{}.{}", self.section_number(), self.subsection)
            }
            _ => String::new(),
        }
    }

    /// The appendix counts A to Z, then AA to ZZ, and so on.
    fn section_number(&self) -> String {
        const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
        let earlier = self.section.saturating_sub(1);
        match self.is_in_appendix {
            true => LETTERS[earlier % LETTERS.len()..][..1].repeat(earlier / LETTERS.len() + 1),
            false => self.section.to_string(),
        }
    }

    pub(super) fn next_table(&mut self) -> String {
        self.table += 1;
        format!("{}.{}", self.section_number(), self.table)
    }

    pub(super) fn next_figure(&mut self) -> String {
        self.figure += 1;
        match self.is_in_appendix {
            true => format!("{}.{}", self.section_number(), self.figure),
            false => self.figure.to_string(),
        }
    }
}

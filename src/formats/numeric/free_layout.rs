//! VPSolver reads a stream of numbers, in which line breaks mean nothing. A file that is not laid out in the usual
//! lines is put into them, if it has exactly the numbers that it declares.

use super::lines::Lines;
use crate::error::Result;
use crate::formats::workload::builder::WorkloadBuilder;

/// Takes a file's numbers in order, and writes them in lines of given widths.
pub(super) struct Relining<'a> {
    /// Each field with its line in the file.
    fields: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    text: String,
    /// For each line of the text, where it starts in the file.
    origins: Vec<usize>,
}

/// Calls `read` with the lines as they stand, and if that fails, with the lines that `layout` makes of the numbers.
/// Where a number is missing or spare, the first error stays, because it can name the line at fault.
pub(super) fn read_in_any_layout(
    lines: Lines<'_>,
    layout: fn(&mut Relining<'_>) -> Option<()>,
    read: fn(Lines<'_>) -> Result<WorkloadBuilder>,
) -> Result<Vec<WorkloadBuilder>> {
    let lines = lines.without_vpsolver_opening();
    let builder = read(lines.clone()).or_else(|error| {
        let mut relining = Relining::new(lines);
        layout(&mut relining).and_then(|()| relining.options()).ok_or(error)?;
        let mut builder = read(Lines::numbered(&relining.text, &relining.origins))?;
        builder.notes.push(
            "the lines are not the usual ones, so the numbers were read in order, as VPSolver does".into(),
        );
        Ok(builder)
    });
    builder.map(|builder| vec![builder])
}

impl<'a> Relining<'a> {
    fn new(lines: Lines<'a>) -> Self {
        let fields = lines.flat_map(|line| line.fields().map(move |field| (line.number, field)));
        Self { fields: Box::new(fields), text: String::new(), origins: Vec::new() }
    }

    /// Makes a line of the next `width` fields, and gives the first. None if there are too few.
    pub(super) fn line(&mut self, width: usize) -> Option<&'a str> {
        let (origin, first) = self.fields.next().filter(|_| width > 0)?;
        self.origins.push(origin);
        self.text.push_str(first);
        for _ in 1..width {
            self.text.extend([" ", self.fields.next()?.1]);
        }
        self.text.push('\n');
        Some(first)
    }

    /// The same for a line that starts with a count.
    pub(super) fn count(&mut self, width: usize) -> Option<usize> {
        self.line(width)?.parse::<u32>().ok().map(|count| count as usize)
    }

    /// Copies the lines of VPSolver's options at the end. None if a number is left over.
    fn options(&mut self) -> Option<()> {
        let mut last: Option<usize> = None;
        for (origin, field) in &mut self.fields {
            if last.is_none() && field.starts_with(|first: char| first.is_ascii_digit()) {
                return None;
            }
            if last != Some(origin) {
                self.text.extend(last.map(|_| '\n'));
                self.origins.push(origin);
            }
            self.text.extend([field, " "]);
            last = Some(origin);
        }
        Some(())
    }
}

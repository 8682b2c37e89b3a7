//! The lines of a benchmark file, and the parts that its formats have in common.

use crate::error::{Result, bail, error};
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::packing::problem::limits;
use crate::wording::{counted, quoted};

/// The lines that are neither blank nor `#` comments.
#[derive(Clone)]
pub(in crate::formats) struct Lines<'a> {
    rest: std::str::Lines<'a>,
    pub(super) number: usize,
    /// The numbers of the remaining lines, if those do not simply count on.
    numbers: std::slice::Iter<'a, usize>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

/// What stands on an item's line besides its demands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Copies {
    One,
    LastColumn,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        loop {
            let text = self.rest.next()?.trim();
            self.number = self.numbers.next().copied().unwrap_or(self.number + 1);
            if !text.is_empty() && !text.starts_with('#') {
                return Some(Line { number: self.number, text });
            }
        }
    }
}

impl<'a> Lines<'a> {
    pub(in crate::formats) fn new(text: &'a str) -> Self {
        Self::numbered(text, &[])
    }

    /// The lines of a text that was made from a file, each with the number that it has there.
    pub(super) fn numbered(text: &'a str, numbers: &'a [usize]) -> Self {
        Self { rest: text.lines(), number: 0, numbers: numbers.iter() }
    }

    pub(super) fn expect(&mut self, what: &str) -> Result<Line<'a>> {
        self.next().ok_or_else(|| error!(at self.number.max(1), "the file ends before {what}"))
    }

    /// A line that holds one count.
    pub(super) fn declared(&mut self, what: &str) -> Result<(u64, Line<'a>)> {
        let line = self.expect(what)?;
        Ok((line.count(line.text, what)?, line))
    }

    /// The number of dimensions on a line of its own.
    pub(super) fn dimensions(&mut self) -> Result<usize> {
        let (dimensions, line) = self.declared("the number of dimensions")?;
        limits::check_size(0, dimensions).map_err(|error| error.at_line(line.number))?;
        Ok(dimensions as usize)
    }

    /// A line of capacities.
    pub(super) fn capacities(&mut self, dimensions: usize) -> Result<WorkloadBuilder> {
        let line = self.expect("the capacities")?;
        line.check_width(dimensions, "one capacity per dimension")?;
        line.builder(line.fields())
    }

    /// Reads as many lines of items as the line `header` declares.
    pub(super) fn items(
        &mut self,
        builder: &mut WorkloadBuilder,
        rows: u64,
        header: Line<'_>,
        copies: Copies,
    ) -> Result<()> {
        let dimensions = builder.dimensions();
        limits::check_size(rows, dimensions as u64).map_err(|error| error.at_line(header.number))?;
        let (width, layout) = match copies {
            Copies::One => (dimensions, "a size"),
            Copies::LastColumn => (dimensions + 1, "a size per dimension, then the number of copies"),
        };

        let mut demands: Vec<Quantity> = Vec::new();
        let mut fields: Vec<&str> = Vec::new();
        for row in 0..rows {
            let Some(line) = self.next() else {
                bail!(at header.number, "declares {}, but the file ends after {row}", counted(rows, "item row"));
            };

            // Most lines are whole numbers and nothing else, which is read in one pass.
            if line.whole_numbers(&mut demands).is_some() && demands.len() == width {
                let copies = demands.get(dimensions).map_or(1, |copies| copies.digits as u64);
                builder.add(line.number, None, &demands[..dimensions], copies)?;
                continue;
            }

            // The others have decimals or a fault, and are read field by field.
            fields.clear();
            fields.extend(line.fields().take(width + 1));
            if fields.len() != width {
                line.check_width(width, layout)?;
            }
            line.sizes(fields[..dimensions].iter().copied(), &mut demands)?;
            let copies =
                fields.get(dimensions).map_or(Ok(1), |field| line.count(field, "the number of copies"))?;
            builder.add(line.number, None, &demands, copies)?;
        }
        Ok(())
    }

    /// Checks that nothing follows the `count` things that the line `header` declares.
    pub(super) fn end(&mut self, count: u64, thing: &str, header: Line<'_>) -> Result<()> {
        match self.next() {
            Some(line) => {
                bail!(at line.number, "more follows the {} that line {} declares", counted(count, thing), header.number)
            }
            None => Ok(()),
        }
    }
}

impl<'a> Line<'a> {
    pub(in crate::formats) fn fields(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    /// The usual line, in one pass over its bytes. Anything else is left to the careful path.
    fn whole_numbers(self, numbers: &mut Vec<Quantity>) -> Option<()> {
        numbers.clear();
        let mut number: Option<u64> = None;
        for byte in self.text.bytes().chain([b' ']) {
            match byte {
                b'0'..=b'9' => {
                    number = Some(number.unwrap_or(0).checked_mul(10)?.checked_add((byte - b'0').into())?)
                }
                b' ' | b'\t' if numbers.len() as u64 <= limits::MAX_DIMENSIONS => {
                    numbers.extend(number.take().map(|whole| Quantity::new(whole.into(), 0)));
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// Refuses to start a further instance here if the file has too many already.
    pub(super) fn check_room_after(self, builders: &[WorkloadBuilder]) -> Result<()> {
        if builders.len() == limits::MAX_INSTANCES_IN_FILE {
            bail!(at self.number, "the file has more than the limit of {}; split it", counted(builders.len(), "instance"));
        }
        Ok(())
    }

    pub(super) fn check_width(self, width: usize, layout: &str) -> Result<()> {
        let found = self.fields().count();
        if found != width {
            bail!(at self.number, "expected {} ({layout}), found {found}: {}", counted(width, "number"), quoted(self.text));
        }
        Ok(())
    }

    pub(super) fn count(self, field: &str, what: &str) -> Result<u64> {
        Quantity::parse_count(field).map_err(|cause| error!(at self.number, "{what}: {cause}"))
    }

    pub(super) fn sizes<'f>(
        self,
        fields: impl Iterator<Item = &'f str>,
        sizes: &mut Vec<Quantity>,
    ) -> Result<()> {
        sizes.clear();
        for field in fields {
            sizes.push(
                Quantity::parse_plain(field).map_err(|cause| error!(at self.number, "the size {cause}"))?,
            );
        }
        Ok(())
    }

    pub(super) fn builder<'f>(self, capacities: impl Iterator<Item = &'f str>) -> Result<WorkloadBuilder> {
        let plain = |field: &str| {
            Capacity::new(None, field).and_then(|capacity| Quantity::parse_plain(field).and(Ok(capacity)))
        };
        let capacities: Result<Vec<Capacity>> =
            capacities.take(limits::MAX_DIMENSIONS as usize + 1).map(plain).collect();
        capacities
            .and_then(|capacities| WorkloadBuilder::new(&capacities))
            .map_err(|error| error.at_line(self.number))
    }
}

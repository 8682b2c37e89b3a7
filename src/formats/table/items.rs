//! From rows to items. Most rows go straight into the builder. One that may be a total or a remark is held
//! back until the whole table has been seen.

use std::collections::BTreeSet;

use super::cells::Cells;
use super::clutter::{self, Clutter};
use super::coincidences::Coincidences;
use super::columns::Columns;
use super::demands::{Demands, Reading};
use super::labels::{self, TotalLabel};
use super::merged_rows::MergedRows;
use super::tally::Tally;
use super::totals::{self, PossibleTotal, RowKind, Sums};
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::Plan;
use crate::formats::options::{Condition, ReadOption};
use crate::formats::rows::{Layout, Row};
use crate::formats::syntax::formula::unguard;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::workload::rounding::Rounding;
use crate::wording::{counted, listed, quoted, thousands};

/// Rows that are held back, times their dimensions. It keeps their memory below a gigabyte.
const MAX_HELD_DEMANDS: usize = 2_000_000;

pub(in crate::formats) struct Items<'a> {
    options: &'a ReadOptions,
    layout: Layout,
    plan: &'a Plan,
    /// For each leftover of the plan, whether a chosen row has asked for any of it.
    is_demanded: Vec<bool>,
    demands: Demands<'a>,
    pub(in crate::formats) builder: WorkloadBuilder,
    /// The sums of the rows that are not held back, whether chosen or not, as a total would count them.
    sums: Sums,
    coincidences: Coincidences,
    held: Vec<Held>,
    candidates: Vec<PossibleTotal>,
    unnamed_rows: u64,
    stars_are_totals: bool,
    clutter: Clutter,
    merged_rows: MergedRows,
    /// The conditions whose value no row has had so far.
    unmet: Vec<Condition>,
    not_chosen: u64,
    judged_by_errors: Tally,
    zeroed: Tally,
    skipped: Tally,
}

struct Held {
    line: usize,
    /// Its position among the candidates, or None for a remark.
    candidate: Option<usize>,
    /// The rows of the builder, and of the file's body, above it.
    place: usize,
    rows_above: u64,
    name: Option<String>,
    demands: Vec<Quantity>,
    annotations: Vec<String>,
    reading: Result<Reading>,
}

impl<'a> Items<'a> {
    pub(in crate::formats) fn new(
        plan: &'a Plan,
        options: &'a ReadOptions,
        cells: Cells<'a>,
    ) -> Result<Self> {
        let (layout, dimensions) = (cells.layout, plan.resources.len());
        let mut builder = WorkloadBuilder {
            notes: plan.notes.clone(),
            rounding: Rounding::of(options),
            rounding_option: Some(options.name(ReadOption::Switch("round_up"))),
            bin_rows: plan.bins.clone(),
            ..WorkloadBuilder::new(&plan.capacities().0)?
        };
        builder
            .resources
            .iter_mut()
            .zip(&plan.resources)
            .for_each(|(it, planned)| it.columns = planned.columns.clone());
        Ok(Self {
            options,
            layout,
            plan,
            builder,
            demands: Demands::new(plan, options, cells),
            is_demanded: vec![false; plan.leftovers.len()],
            sums: Sums::new(dimensions),
            coincidences: Coincidences::new(dimensions),
            held: Vec::new(),
            candidates: Vec::new(),
            unnamed_rows: 0,
            stars_are_totals: false,
            clutter: Clutter::new(layout, options),
            merged_rows: MergedRows::default(),
            unmet: options.file.conditions.clone(),
            not_chosen: 0,
            judged_by_errors: Tally::default(),
            zeroed: Tally::default(),
            skipped: Tally::default(),
        })
    }

    /// `is_item` is for a row that can be nothing else, such as one that vecpack wrote.
    pub(in crate::formats) fn add(&mut self, row: &Row, columns: &Columns, is_item: bool) -> Result<()> {
        let mut reading = self.demands.read(row, columns);
        let has_numbers = self.demands.has_any();
        if !is_item && self.clutter.takes(row, columns, has_numbers) {
            return Ok(());
        }
        let (is_whole, copies) = match reading {
            Ok(Reading::Whole { copies }) => (true, copies),
            Ok(Reading::Zeroed { copies }) => (false, copies),
            _ => (false, 1),
        };

        // Apply the conditions, and keep track of those that no row has met so far.
        if !self.unmet.is_empty() {
            columns.filter.met_by(row).for_each(|met| self.unmet.retain(|condition| condition != met));
        }
        let is_chosen = row.flaw.is_some() || columns.filter.keeps(row);
        if !is_chosen {
            reading = Ok(Reading::NotChosen);
        }
        if columns.filter.is_in_doubt(row) {
            self.judged_by_errors.add(row.line);
        }
        if self.merged_rows.continues(row, columns, is_chosen)? {
            return Ok(());
        }
        for &(column, leftover) in &columns.leftovers {
            if is_chosen && !self.is_demanded[leftover] {
                self.is_demanded[leftover] = self.plan.leftovers[leftover].is_demand(row.value(column));
            }
        }
        let name = columns.name.map(|column| match self.layout {
            Layout::Records => row.raw(column),
            _ if is_item => unguard(row.text(column)),
            _ => row.text(column),
        });

        // A row that may be a total or a remark is held back until the whole table is known.
        if !is_item {
            let label = self.label(row, columns, has_numbers);
            let is_remark = !is_whole && self.is_remark(row, label);
            if !is_remark && matches!(label, None | Some(TotalLabel::Blank | TotalLabel::Faint)) {
                self.coincidences.watch(row.line, &self.demands.approximate, copies);
            }
            if is_remark || label.is_some() {
                let candidate =
                    label.filter(|_| !is_remark).map(|label| self.candidate(label, row, columns, copies));
                return self.hold(row.line, candidate, name, reading);
            }
        }

        self.sums.add(&self.demands.approximate, copies);
        match self.copies(reading, row.line)? {
            Some(copies) => self.builder.add_annotated(
                row.line,
                name,
                &self.demands.exact,
                copies,
                &self.demands.annotations,
            ),
            None => Ok(()),
        }
    }

    /// Whether a row that is not a complete item is a remark.
    fn is_remark(&self, row: &Row, label: Option<TotalLabel>) -> bool {
        let has_numbers = self.demands.has_any();
        let above = self.held.last().filter(|held| held.rows_above == self.sums.rows());
        let goes_on =
            !has_numbers && row.filled().count() <= 2 && above.is_some_and(|held| held.candidate.is_none());
        // A phrase without numbers is a sentence, such as `Total of 12 machines`.
        (label.is_none() || (label == Some(TotalLabel::Phrase) && !has_numbers))
            && (goes_on
                || clutter::is_remark(row, self.layout, has_numbers, row.follows_gap || above.is_some()))
    }

    fn label(&mut self, row: &Row, columns: &Columns, has_numbers: bool) -> Option<TotalLabel> {
        let label = labels::of_row(row, columns, self.stars_are_totals)?;
        self.stars_are_totals |= columns.name.is_some_and(|column| row.text(column) == "*");
        if label != TotalLabel::Blank {
            return Some(label);
        }
        // Where most rows have no name, the lack of one says nothing.
        self.unnamed_rows += 1;
        (has_numbers && self.unnamed_rows <= self.sums.rows() / 2 + self.candidates.len() as u64 / 2 + 2)
            .then_some(label)
    }

    fn candidate(&mut self, label: TotalLabel, row: &Row, columns: &Columns, copies: u64) -> usize {
        let mut texts = row.filled().filter(|&(column, _)| !columns.holds_numbers(column));
        let words = columns
            .caption
            .map(|it| row.text(it))
            .filter(|it| !it.is_empty())
            .or(texts.next().map(|it| it.1));
        let is_capitalised =
            label != TotalLabel::Blank && words.is_some_and(|it| !it.starts_with(char::is_lowercase));
        self.candidates.push(PossibleTotal {
            label,
            is_capitalised,
            above: self.sums.clone(),
            stated: self.demands.stated(),
            copies,
        });
        self.candidates.len() - 1
    }

    fn hold(
        &mut self,
        line: usize,
        candidate: Option<usize>,
        name: Option<&str>,
        reading: Result<Reading>,
    ) -> Result<()> {
        if self.held.len() * self.demands.exact.len() >= MAX_HELD_DEMANDS {
            let rows = thousands(self.held.len());
            bail!(at line, "more than {rows} rows look like totals or remarks; remove them, or rename the items");
        }
        let (place, rows_above, name) = (self.builder.rows(), self.sums.rows(), name.map(str::to_owned));
        self.held.push(Held {
            line,
            candidate,
            place,
            rows_above,
            name,
            demands: self.demands.exact.clone(),
            annotations: self.demands.annotations.clone(),
            reading,
        });
        Ok(())
    }

    /// The copies to add for a row that is an item, if any.
    #[inline]
    fn copies(&mut self, reading: Result<Reading>, line: usize) -> Result<Option<u64>> {
        match reading.map_err(|error| error.at_line(line))? {
            Reading::Whole { copies } => return Ok(Some(copies)),
            Reading::Zeroed { copies } => {
                self.zeroed.add(line);
                return Ok(Some(copies));
            }
            Reading::Skipped => self.skipped.add(line),
            Reading::NotChosen => self.not_chosen += 1,
        }
        Ok(None)
    }

    /// Decides on the rows that were held back, and adds the notes.
    pub(in crate::formats) fn finish(mut self) -> Result<WorkloadBuilder> {
        let verdicts = totals::judge(&self.candidates, &self.sums);
        let (mut totals, mut remarks, mut doubtful): (Tally, Tally, BTreeSet<usize>) = Default::default();
        let mut places: Vec<usize> = Vec::new();
        for Held { line, candidate, place, rows_above, name, demands, annotations, reading } in
            std::mem::take(&mut self.held)
        {
            match candidate.map(|candidate| verdicts[candidate]) {
                Some(RowKind::Total) => totals.add(line),
                None if rows_above == self.sums.rows() => remarks.add(line),
                verdict => {
                    let Some(copies @ 1..) = self.copies(reading, line)? else { continue };
                    self.builder.add_annotated(line, name.as_deref(), &demands, copies, &annotations)?;
                    places.push(place);
                    if verdict == Some(RowKind::Perhaps) {
                        doubtful.insert(line);
                    }
                }
            }
        }
        self.builder.move_last_rows(&places);
        // A total that counts such a row has shown it to be an item.
        if !verdicts.contains(&RowKind::Total) {
            doubtful.extend(self.coincidences.lines());
        }

        let conditions = listed(&self.options.file.conditions);
        if self.not_chosen > 0 && self.builder.rows() == 0 {
            let unmet =
                self.unmet.first().map_or_else(String::new, |it| format!("; no row has the value of {it}"));
            bail!("no item is left by {conditions}{unmet}");
        }

        let remedy =
            format!("delete that or leave it out with {}", self.options.name(ReadOption::Key("where")));
        let rows_left_out = [
            (self.not_chosen > 0)
                .then(|| format!("left out {} by {conditions}", counted(self.not_chosen, "row"))),
            (!self.unmet.is_empty()).then(|| format!("no row has the value of {}", listed(&self.unmet))),
            self.judged_by_errors.note(|rows| {
                format!("the conditions met an error such as `#N/A` in {rows}, and took it for a text")
            }),
            self.merged_rows.note(),
            totals.note(|rows| format!("left out {rows} of totals")),
            remarks.note(|rows| format!("left out {rows} of remarks below the table")),
            self.skipped.note(|rows| format!("left out {rows} with a missing value")),
            self.zeroed.note(|rows| format!("a missing value counts as zero in {rows}")),
            Tally::of(doubtful).note(|rows| {
                format!(
                    "kept {rows} that may hold totals, to judge by the label or the sums; if so, {remedy}"
                )
            }),
        ];
        self.builder.notes.extend(rows_left_out.into_iter().flatten().chain(self.clutter.notes()));
        self.builder
            .notes
            .extend(self.demands.notes()?.into_iter().chain(self.plan.closing_notes.iter().cloned()));

        let demanded = self
            .is_demanded
            .iter()
            .zip(self.plan.leftovers.values())
            .filter(|(is_demanded, _)| **is_demanded);
        self.builder.unchecked.extend(demanded.map(|(_, it)| format!("the column {}", quoted(&it.heading))));
        self.builder.unchecked.extend_from_slice(&self.plan.unchecked);
        Ok(self.builder)
    }
}

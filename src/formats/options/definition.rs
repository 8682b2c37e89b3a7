//! The options for reading a file of items.
//!
//! An option is defined once, as a field of [`FileOptions`] or [`RuleOptions`], and each front end derives its form from
//! that field. clap makes it a flag, with the field's comment as its help. serde reads it from Python's keyword
//! arguments and, for `FileOptions`, from the keys of `files` in a manifest. Rust programs set it with a method of
//! [`ReadOptions`], which is written by hand below.

use std::num::NonZeroU64;

use serde::Deserialize;

use super::annotation::{Annotation, MatchedColumns, Purpose};
use super::bin_table::BinTable;
use super::column_unit::ColumnUnit;
use super::conditions::Condition;
use super::headroom::{Factors, Headroom, Reserves};
use super::values::{DecimalMark, Missing, parsed, parsed_list, texts};
use super::wording::{ReadOption, Wording};
use crate::error::Result;
use crate::formats::{Capacities, Format};

/// How to read a file. The defaults detect everything that a file can tell about itself.
///
/// ```
/// use vecpack::formats::{Missing, ReadOptions, parse};
///
/// let csv = "VM;State;Cores\nweb;on;1,5\nold;off;8\ncache;on;\n";
/// let options = ReadOptions::default()
///     .capacities("cores=4".parse()?)
///     .only_where("state", "on")
///     .missing(Missing::Skip);
/// assert_eq!(parse(csv.as_bytes(), &options)?.instance().len(), 1);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// The bins have another shape in each front end: a flag's text, a map in YAML, or a data frame.
    pub(crate) capacities: Option<Capacities>,
    pub(crate) bins: Option<BinTable>,
    pub(crate) accepts_bin_types: bool,
    pub(crate) file: FileOptions,
    pub(crate) rules: RuleOptions,
    pub(crate) wording: Wording,
}

// This has no doc comment, because clap and schemars would show it to users.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args, schemars::JsonSchema), command(next_help_heading = "Input"))]
pub(crate) struct FileOptions {
    /// Put at most this many items into a bin
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub(crate) max_items_per_bin: Option<NonZeroU64>,

    /// The file's format [default: detected from its content]
    #[cfg_attr(feature = "cli", arg(long, value_name = "FORMAT", ignore_case = true))]
    #[cfg_attr(feature = "cli", arg(value_parser = Format::parser(&Format::NAMES.map(|(name, _)| name))))]
    #[cfg_attr(feature = "cli", schemars(with = "Option<String>"))]
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) input_format: Option<Format>,

    /// Pick one instance from a file of several
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(crate) instance: Option<String>,

    /// The column that names the items, or '' if there is none [default: name, id, VM, pod, JobID, …]
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(crate) name_column: Option<String>,

    /// The column that counts each item's copies, or '' if there is none [default: count, replicas, qty, …]
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(crate) count_column: Option<String>,

    /// The sheet of a workbook, or the key of the records in JSON [default: the one with the capacities' columns]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(crate) sheet: Option<String>,

    /// Keep only the rows with COLUMN=VALUE, or leave out those with COLUMN!=VALUE. There can be several
    #[cfg_attr(feature = "cli", arg(long = "where", value_name = "COLUMN=VALUE"))]
    #[cfg_attr(feature = "cli", schemars(with = "crate::formats::List<String>"))]
    #[serde(rename = "where", default, deserialize_with = "parsed_list")]
    pub(in crate::formats) conditions: Vec<Condition>,

    /// The unit of a column's bare numbers, such as memory=Mi or length=mm, or 1 for none. There can be several
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN=UNIT"))]
    #[cfg_attr(feature = "cli", schemars(with = "crate::formats::List<String>"))]
    #[serde(default, deserialize_with = "parsed_list")]
    pub(in crate::formats) unit: Vec<ColumnUnit>,

    /// What an empty cell or <none> means [default: it is an error]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MEANING"))]
    pub(crate) missing: Option<Missing>,

    /// Take a JSON record without any value for an item whose values are missing, instead of leaving it out
    #[cfg_attr(feature = "cli", arg(long))]
    #[serde(default)]
    pub(crate) keep_empty_records: bool,

    /// Read G and GB as 1024³, and so on, as Slurm and VMware mean them
    #[cfg_attr(feature = "cli", arg(long))]
    #[serde(default)]
    pub(crate) binary_units: bool,

    /// Round up demands of a table or of JSON that have too many decimals to be added exactly, instead of refusing them
    #[cfg_attr(feature = "cli", arg(long))]
    #[serde(default)]
    pub(crate) round_up: bool,

    /// The decimal mark of a table, which decides what 1,024 or 1.024 means
    #[cfg_attr(feature = "cli", arg(long, value_name = "MARK"))]
    pub(crate) decimal_mark: Option<DecimalMark>,

    /// The code page of a file that is not Unicode, such as windows-1250
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(crate) encoding: Option<String>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Bins and rules"))]
pub(crate) struct RuleOptions {
    /// Take this off every bin, such as cpu=2,memory=10%
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME=AMOUNT,..."))]
    #[serde(default, deserialize_with = "parsed_list")]
    reserve: Vec<Reserves>,

    /// Multiply what the reserve leaves, such as cpu=4
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME=FACTOR,..."))]
    #[serde(default, deserialize_with = "parsed_list")]
    overcommit: Vec<Factors>,

    /// The column that names the host on which an item must be
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(crate) pin_column: Option<String>,

    /// Items with the same value in this column never share a bin. There can be several
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    #[serde(default, deserialize_with = "texts")]
    apart_column: Vec<String>,

    /// Items with the same value in this column share a bin. There can be several
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    #[serde(default, deserialize_with = "texts")]
    together_column: Vec<String>,

    /// The column with the bin types that an item may use, separated by |
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(crate) allowed_column: Option<String>,

    /// An item may use only the bins that have one of its values in this column, separated by |. A pair names the column
    /// of the items first. There can be several
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN[=COLUMN]"))]
    #[serde(default, deserialize_with = "parsed_list")]
    pub(in crate::formats) match_column: Vec<MatchedColumns>,

    /// Read only the requests of Kubernetes objects, and list their rules as not checked
    #[cfg_attr(feature = "cli", arg(long))]
    #[serde(default)]
    pub(crate) ignore_pod_rules: bool,
}

impl ReadOptions {
    /// The columns of the items that state rules.
    pub(in crate::formats) fn annotations(&self) -> Vec<Annotation> {
        let RuleOptions { pin_column, apart_column, together_column, allowed_column, match_column, .. } =
            &self.rules;
        let of_one_file = [
            (Purpose::Pins, pin_column.as_slice()),
            (Purpose::Apart, apart_column),
            (Purpose::Together, together_column),
            (Purpose::AllowedTypes, allowed_column.as_slice()),
        ];
        let of_one_file = of_one_file
            .into_iter()
            .flat_map(|(purpose, columns)| columns.iter().map(move |it| (it, purpose)));
        let matched =
            match_column.iter().enumerate().map(|(position, it)| (&it.of_items, Purpose::Match(position)));
        of_one_file
            .chain(matched)
            .map(|(column, purpose)| Annotation { column: column.clone(), purpose })
            .collect()
    }

    /// The column of the bins for each one of the items that must match it.
    pub(in crate::formats) fn labels_of_bins(&self) -> impl Iterator<Item = &String> + Clone {
        self.rules.match_column.iter().map(|it| &it.of_bins)
    }

    pub(in crate::formats) fn has_annotations(&self) -> bool {
        !self.annotations().is_empty()
    }

    /// An option as a message should name it.
    pub(in crate::formats) fn name(&self, option: ReadOption) -> String {
        self.wording.name(option)
    }

    /// An option with its values, as the user should add it.
    pub(in crate::formats) fn setting(&self, key: &'static str, values: &[String]) -> String {
        self.wording.setting(key, values)
    }

    pub(in crate::formats) fn headroom(&self) -> Headroom<'_> {
        Headroom { reserves: &self.rules.reserve, factors: &self.rules.overcommit }
    }

    /// The options for a table of bins. How numbers are written holds for both files, but which rows and columns count
    /// is each file's own matter. A capacity is never rounded up.
    pub(in crate::formats) fn for_bins(&self, table: &BinTable) -> Self {
        let FileOptions { decimal_mark, missing, keep_empty_records, binary_units, .. } = self.file;
        let file = FileOptions {
            decimal_mark,
            missing,
            keep_empty_records,
            binary_units,
            encoding: self.file.encoding.clone().filter(|_| str::from_utf8(&table.bytes).is_err()),
            sheet: table.options.bins_sheet.clone(),
            conditions: table.options.bins_where.clone(),
            unit: table.options.bins_unit.clone(),
            ..FileOptions::default()
        };
        Self { file, wording: self.wording.about_bins(), ..Self::default() }
    }
}

impl ReadOptions {
    /// Reads this format instead of detecting one.
    pub fn format(mut self, format: Format) -> Self {
        self.file.input_format = Some(format);
        self
    }

    /// The bin's capacities. Their names choose the columns of a table or the keys of JSON records.
    pub fn capacities(self, capacities: Capacities) -> Self {
        Self { capacities: Some(capacities), ..self }
    }

    /// Picks one instance from a file of several.
    pub fn instance(mut self, name: impl Into<String>) -> Self {
        self.file.instance = Some(name.into());
        self
    }

    /// The column that names the items; empty for none.
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.file.name_column = Some(column.into());
        self
    }

    /// The column that counts the copies of each item; empty for none.
    pub fn count_column(mut self, column: impl Into<String>) -> Self {
        self.file.count_column = Some(column.into());
        self
    }

    /// Settles what `1,024` or `1.024` means in a table.
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.file.decimal_mark = Some(mark);
        self
    }

    /// The encoding of a file without a byte-order mark, such as `windows-1250` or `shift_jis`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.file.encoding = Some(label.into());
        self
    }

    /// Reads this sheet of a workbook, or the records under this key in JSON, instead of the one that has the capacities' columns.
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.file.sheet = Some(name.into());
        self
    }

    /// Keeps only the rows that have this value in a column, or any of the values given for that column.
    pub fn only_where(mut self, column: &str, value: &str) -> Self {
        self.file.conditions.push(Condition::new(column, true, value));
        self
    }

    /// Leaves out the rows that have this value in a column.
    pub fn except_where(mut self, column: &str, value: &str) -> Self {
        self.file.conditions.push(Condition::new(column, false, value));
        self
    }

    /// Gives the bare numbers of a column a unit, such as `Mi` or `mm`. `1` says that they have none.
    ///
    /// # Errors
    /// It fails if the unit is unknown.
    pub fn unit(mut self, column: &str, unit: &str) -> Result<Self> {
        self.file.unit.push(ColumnUnit::new(column, unit)?);
        Ok(self)
    }

    /// Says what a missing value means. Otherwise it is an error.
    pub fn missing(mut self, meaning: Missing) -> Self {
        self.file.missing = Some(meaning);
        self
    }

    /// Reads `G` and `GB` as 1024³, and so on, as Slurm and VMware mean them.
    pub fn binary_units(mut self, binary_units: bool) -> Self {
        self.file.binary_units = binary_units;
        self
    }

    /// Takes a JSON record without any value for an item whose values are missing. Otherwise it is left out, with a note.
    pub fn keep_empty_records(mut self, keep_empty_records: bool) -> Self {
        self.file.keep_empty_records = keep_empty_records;
        self
    }

    /// Rounds up the demands in a table or in JSON that have too many decimals to be added exactly, as computed floats
    /// do. Otherwise they are an error.
    pub fn round_up(mut self, round_up: bool) -> Self {
        self.file.round_up = round_up;
        self
    }

    /// Limits the items in a bin, by adding a resource of which every item needs one.
    pub fn max_items_per_bin(mut self, limit: NonZeroU64) -> Self {
        self.file.max_items_per_bin = Some(limit);
        self
    }

    /// Packs into the bin types or hosts of a table, instead of into identical bins.
    pub fn bins(mut self, table: BinTable) -> Self {
        self.bins = Some(table);
        self.accept_bin_types()
    }

    /// Accepts a file that has several bin types of its own, as `mvp` may. Solve the [`Workload`](crate::formats::Workload)
    /// then, because its instance alone lacks them.
    pub fn accept_bin_types(mut self) -> Self {
        self.accepts_bin_types = true;
        self
    }

    /// Takes amounts or shares off every bin, such as `cpu=2,memory=10%`.
    ///
    /// # Errors
    /// It fails if the text is not such a list.
    pub fn reserve(mut self, amounts: &str) -> Result<Self> {
        self.rules.reserve.push(amounts.parse()?);
        Ok(self)
    }

    /// Multiplies what the reserve leaves of every bin, by factors such as `cpu=4`.
    ///
    /// # Errors
    /// It fails if the text is not such a list.
    pub fn overcommit(mut self, factors: &str) -> Result<Self> {
        self.rules.overcommit.push(factors.parse()?);
        Ok(self)
    }

    /// The column that names the host on which an item must be.
    pub fn pin_column(mut self, column: impl Into<String>) -> Self {
        self.rules.pin_column = Some(column.into());
        self
    }

    /// Adds a column whose equal values mark the items that never share a bin. Each column has its own groups.
    pub fn apart_column(mut self, column: impl Into<String>) -> Self {
        self.rules.apart_column.push(column.into());
        self
    }

    /// Adds a column whose equal values mark the items that share a bin.
    pub fn together_column(mut self, column: impl Into<String>) -> Self {
        self.rules.together_column.push(column.into());
        self
    }

    /// Lets an item use only the bins whose cell under `of_bins` is one of its own values under `of_items`, which are
    /// separated by `|`. All such pairs of columns must match.
    pub fn match_column(mut self, of_items: impl Into<String>, of_bins: impl Into<String>) -> Self {
        self.rules.match_column.push(MatchedColumns { of_items: of_items.into(), of_bins: of_bins.into() });
        self
    }

    /// Reads only the requests of Kubernetes objects. Their rules are then listed as unchecked.
    pub fn ignore_pod_rules(mut self, ignore_pod_rules: bool) -> Self {
        self.rules.ignore_pod_rules = ignore_pod_rules;
        self
    }

    /// The column that names the bin types that an item may use, separated by `|`.
    pub fn allowed_column(mut self, column: impl Into<String>) -> Self {
        self.rules.allowed_column = Some(column.into());
        self
    }
}

//! A table of bins that has not been interpreted yet, with the options for reading it.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use super::column_unit::ColumnUnit;
use super::conditions::Condition;
use super::values::parsed_list;
use crate::error::Result;
use crate::formats::syntax::text;

/// A price list or a list of hosts: a table, a workbook, JSON records or Kubernetes nodes. `docs/fleets.md`
/// describes its columns. It is read together with the items, whose columns say which of its own are resources.
///
/// ```
/// use vecpack::formats::{BinTable, ReadOptions, parse};
/// use vecpack::{SolveOptions, solve};
///
/// let prices = BinTable::new("name,cpu,cost\nsmall,4,0.25\nlarge,16,0.80\n");
/// let workload = parse(b"name,cpu,count\nweb,3,6\n", &ReadOptions::default().bins(prices))?;
/// let solution = solve(&workload, SolveOptions::default())?;
/// assert_eq!(workload.cost_as_text(solution.cost()), "1.05");
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct BinTable {
    /// What messages call it.
    pub(in crate::formats) source: String,
    pub(in crate::formats) bytes: Arc<Vec<u8>>,
    pub(in crate::formats) options: BinOptions,
}

// As in `definition.rs`, each field is a flag and a keyword argument in Python.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "Bins and rules"), group(requires = "bins"))]
pub(crate) struct BinOptions {
    /// The columns that are resources, such as cpu=vCPUs,memory. A pair names that of the items first [default: those
    /// with numbers that mean the same in both files]
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN[=COLUMN],...", value_delimiter = ','))]
    #[cfg_attr(feature = "cli", arg(value_parser = |name: &str| name.trim().parse::<String>()))]
    #[serde(default)]
    pub(in crate::formats) resources: Vec<String>,

    /// The column with the cost of a bin, or '' to use the fewest bins [default: cost, price, …]
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(in crate::formats) cost_column: Option<String>,

    /// The column that names the bins, or '' to number them [default: name, host, instance type, …]
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub(in crate::formats) bins_name_column: Option<String>,

    /// The unit of bare numbers in a column of the bins, as --unit is for items
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN=UNIT"))]
    #[serde(default, deserialize_with = "parsed_list")]
    pub(super) bins_unit: Vec<ColumnUnit>,

    /// The sheet of a workbook, or the key in JSON, that has the bins
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(super) bins_sheet: Option<String>,

    /// Keep only the bins with this value, as --where does for items
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN=VALUE"))]
    #[serde(default, deserialize_with = "parsed_list")]
    pub(in crate::formats) bins_where: Vec<Condition>,
}

impl BinTable {
    /// A table from the bytes of a file.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            source: "the table of bins".to_owned(),
            bytes: Arc::new(bytes.into()),
            options: BinOptions::default(),
        }
    }

    /// A table from a file. The path `-` stands for standard input.
    ///
    /// # Errors
    /// It fails if the file cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self { source: text::display(path.as_ref()), ..Self::new(text::read_bytes(path.as_ref())?) })
    }

    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn with_options(self, options: BinOptions) -> Self {
        Self { options, ..self }
    }

    /// Takes only these columns for resources, instead of all that have a partner among the items. `cpu=vCPUs` pairs
    /// the column `cpu` of the items with `vCPUs` of this table.
    #[must_use]
    pub fn resources(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.resources = names.into_iter().map(Into::into).collect();
        self
    }

    /// The column that has the costs; empty for none.
    #[must_use]
    pub fn cost_column(mut self, column: impl Into<String>) -> Self {
        self.options.cost_column = Some(column.into());
        self
    }

    /// The column that names the bins; empty for none.
    #[must_use]
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.options.bins_name_column = Some(column.into());
        self
    }

    /// Gives the bare numbers of a column a unit, as [`ReadOptions::unit`](crate::formats::ReadOptions::unit) does.
    ///
    /// # Errors
    /// It fails if the unit is unknown.
    pub fn unit(mut self, column: &str, unit: &str) -> Result<Self> {
        self.options.bins_unit.push(ColumnUnit::new(column, unit)?);
        Ok(self)
    }

    /// Reads this sheet of a workbook, or the records under this key in JSON.
    #[must_use]
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.options.bins_sheet = Some(name.into());
        self
    }

    /// Keeps only the rows that have this value in a column, or any of the values given for that column.
    #[must_use]
    pub fn only_where(mut self, column: &str, value: &str) -> Self {
        self.options.bins_where.push(Condition::new(column, true, value));
        self
    }

    /// Leaves out the rows that have this value in a column.
    #[must_use]
    pub fn except_where(mut self, column: &str, value: &str) -> Self {
        self.options.bins_where.push(Condition::new(column, false, value));
        self
    }
}

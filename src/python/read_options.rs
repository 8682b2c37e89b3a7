//! The keyword arguments that say how items and bins are read, and where those come from.

use std::num::NonZeroU64;
use std::path::PathBuf;

use pyo3::FromPyObject;
use pyo3::pybacked::PyBackedBytes;
use serde::Deserialize;

use crate::Result;
use crate::formats::table::Condition;
use crate::formats::{BinTable, Capacities, DecimalMark, Interface, Missing, ReadOptions, from_json};

/// The content of a file, or its path.
#[derive(FromPyObject)]
pub(super) enum Source {
    Content(PyBackedBytes),
    Path(PathBuf),
}

/// The options of `vecpack pack` with the same names. They arrive as JSON.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Arguments {
    capacities: Option<Vec<(String, String)>>,
    input_format: Option<String>,
    instance: Option<String>,
    name_column: Option<String>,
    count_column: Option<String>,
    decimal_mark: Option<DecimalMark>,
    encoding: Option<String>,
    max_items_per_bin: Option<NonZeroU64>,
    sheet: Option<String>,
    #[serde(rename = "where")]
    conditions: Vec<String>,
    missing: Option<Missing>,
    binary_units: bool,

    resources: Vec<String>,
    cost_column: Option<String>,
    bins_sheet: Option<String>,
    bins_where: Vec<String>,
    reserve: Option<String>,
    overcommit: Option<String>,
    pin_column: Option<String>,
    apart_column: Option<String>,
    allowed_column: Option<String>,
}

fn conditions(texts: &[String]) -> Result<Vec<Condition>> {
    texts.iter().map(|text| text.parse()).collect()
}

pub(super) fn read_options(arguments: &str, bins: Option<Source>) -> Result<ReadOptions> {
    let given: Arguments = from_json(arguments).map_err(crate::Error::without_line)?;
    let capacities = given
        .capacities
        .as_ref()
        .map(|pairs| Capacities::from_pairs(pairs.iter().map(|(name, amount)| (&**name, &**amount))));
    let bins = bins.map(|source| bin_table(source, &given)).transpose()?;

    let mut options = ReadOptions {
        format: given.input_format.as_deref().map(str::parse).transpose()?,
        capacities: capacities.transpose()?,
        instance: given.instance,
        name_column: given.name_column,
        count_column: given.count_column,
        decimal_mark: given.decimal_mark,
        encoding: given.encoding,
        max_items_per_bin: given.max_items_per_bin,
        sheet: given.sheet,
        conditions: conditions(&given.conditions)?,
        missing: given.missing,
        binary_units: given.binary_units,
        interface: Interface::Python,
        ..ReadOptions::default()
    }
    .accept_bin_types();
    options.fleet.bins = bins;
    options.fleet.pin_column = given.pin_column;
    options.fleet.apart_column = given.apart_column;
    options.fleet.allowed_column = given.allowed_column;
    if let Some(amounts) = &given.reserve {
        options = options.reserve(amounts).map_err(|error| error.about("`reserve`"))?;
    }
    if let Some(factors) = &given.overcommit {
        options = options.overcommit(factors).map_err(|error| error.about("`overcommit`"))?;
    }
    Ok(options)
}

fn bin_table(source: Source, given: &Arguments) -> Result<BinTable> {
    let mut table = match source {
        Source::Content(bytes) => BinTable::new(&*bytes),
        Source::Path(path) => BinTable::open(path)?,
    };
    table.conditions = conditions(&given.bins_where)?;
    let table = given.cost_column.iter().fold(table.resources(&given.resources), BinTable::cost_column);
    Ok(given.bins_sheet.iter().fold(table, BinTable::sheet))
}

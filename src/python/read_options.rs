//! The keyword arguments that say how items and bins are read, and where those come from.

use std::path::PathBuf;

use pyo3::FromPyObject;
use pyo3::pybacked::PyBackedBytes;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::formats::{BinTable, Capacities, ReadOptions, Wording, from_json};
use crate::{Error, Result};

/// The content of a file, or its path.
#[derive(FromPyObject)]
pub(super) enum Source {
    Content(PyBackedBytes),
    Path(PathBuf),
}

#[derive(Deserialize)]
struct GivenCapacities {
    capacities: Option<Vec<(String, String)>>,
}

/// `arguments` is a JSON object with the options of `vecpack pack`. Python has checked its keys.
pub(super) fn read_options(arguments: &str, bins: Option<Source>) -> Result<ReadOptions> {
    let GivenCapacities { capacities } = part_of(arguments)?;
    let capacities = capacities
        .map(|pairs| Capacities::from_pairs(pairs.iter().map(|(name, amount)| (&**name, &**amount))));
    let options = ReadOptions {
        capacities: capacities.transpose()?,
        file: part_of(arguments)?,
        rules: part_of(arguments)?,
        wording: Wording::PYTHON,
        ..ReadOptions::default()
    };
    let table = match bins {
        Some(Source::Content(bytes)) => BinTable::new(&*bytes),
        Some(Source::Path(path)) => BinTable::open(path)?,
        None => return Ok(options.accept_bin_types()),
    };
    Ok(options.bins(table.with_options(part_of(arguments)?)))
}

/// Each group of options takes its own keys, and passes over the others.
fn part_of<Group: DeserializeOwned>(arguments: &str) -> Result<Group> {
    from_json(arguments).map_err(Error::without_line)
}

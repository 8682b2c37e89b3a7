//! The JSON files beside the outcomes, each of which starts with the version of its format.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, bail};
use crate::formats::from_json;
use crate::formats::syntax::text;

/// Reads a file of the given format, or returns `None` if there is no such file.
pub(crate) fn read<T: DeserializeOwned>(path: &Path, known_format: u32) -> Result<Option<T>> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let parse = |bytes: Vec<u8>| {
        let text = text::decode(&bytes, None)?.content;
        let Versioned { format } = from_json(&text)?;
        if format != known_format {
            bail!("format {format} is unknown; this release reads format {known_format}");
        }
        from_json(&text)
    };
    let read = || text::read_bytes(path).and_then(parse).map_err(|error| error.in_file(path.display()));
    path.is_file().then(read).transpose()
}

/// A file's name with its content.
pub(crate) fn written(name: &str, value: &impl Serialize) -> Result<(String, Vec<u8>)> {
    let json = serde_json::to_string_pretty(value).map_err(Error::new)?;
    Ok((name.to_owned(), (json + "\n").into_bytes()))
}

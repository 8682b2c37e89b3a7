//! The requests to a persistent program and its answers. Each is one line of JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::{Error, Result, bail, error};
use crate::experiments::manifest::algorithms::program::Program;
use crate::wording::quoted;
use crate::{Instance, Packing, verify};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Request<'a> {
    version: u32,
    id: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u32>,
    parameters: BTreeMap<&'a str, Value>,
    // Reading a large instance would be most of a quick run, so it is sent only when it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    capacities: Option<&'a [u64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    items: Option<Vec<&'a [u64]>>,
}

#[derive(Deserialize)]
struct Answer {
    id: u64,
    /// The items of each bin.
    bins: Vec<Vec<usize>>,
}

/// `instance` is given unless the process has it from its last request.
pub(super) fn request(id: u64, program: &Program, seed: u32, instance: Option<&Instance>) -> Result<Vec<u8>> {
    let typed = |text: &str| match serde_json::from_str(text) {
        Ok(value @ (Value::Number(_) | Value::Bool(_))) => value,
        _ => text.into(),
    };
    let request = Request {
        version: VERSION,
        id,
        seed: program.is_randomised.then_some(seed),
        parameters: program.parameters.iter().map(|(key, value)| (key.as_str(), typed(value))).collect(),
        capacities: instance.map(Instance::capacities),
        items: instance.map(|instance| instance.items().collect()),
    };
    let mut line = serde_json::to_vec(&request).map_err(Error::new)?;
    line.push(b'\n');
    Ok(line)
}

/// Takes the complete lines off the output, up to the answer to a request. Returns its bins, if it has come.
///
/// A line that is no JSON is passed over, because libraries print their banners. So is a second answer to an earlier request.
pub(super) fn take_answer(output: &mut Vec<u8>, id: u64) -> Option<Result<Vec<Vec<usize>>>> {
    let mut taken: usize = 0;
    let mut lines = output.split_inclusive(|&byte| byte == b'\n').take_while(|line| line.ends_with(b"\n"));
    let answer = lines.find_map(|line| {
        taken += line.len();
        read_line(line.trim_ascii(), id).transpose()
    });
    output.drain(..taken);
    answer
}

fn read_line(line: &[u8], id: u64) -> Result<Option<Vec<Vec<usize>>>> {
    let is_object = line.starts_with(b"{");
    if !is_object && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_err() {
        return Ok(None);
    }
    match serde_json::from_slice::<Answer>(line).ok().filter(|_| is_object) {
        Some(answer) if answer.id <= id => Ok((answer.id == id).then_some(answer.bins)),
        _ => bail!(
            "expected a line of JSON with the request's `id`, and with `bins` as lists of the items' positions; found {}",
            quoted(&String::from_utf8_lossy(line))
        ),
    }
}

pub(super) fn verified(instance: &Instance, bins: &[Vec<usize>]) -> Result<Packing> {
    verify(instance, bins).map_err(|violation| error!("{violation}"))
}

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

/// Looks for the answer to one request in a program's output.
#[derive(Default)]
pub(super) struct Listener {
    /// The bins, once it has come.
    pub(super) answer: Option<Result<Vec<Vec<usize>>>>,
    /// The last line that was passed over, in quotes.
    pub(super) passed_over: Option<String>,
}

impl Listener {
    /// Takes the complete lines off the output, up to the answer. Returns whether that has come.
    pub(super) fn read(&mut self, output: &mut Vec<u8>, id: u64) -> bool {
        let mut taken: usize = 0;
        let mut last: Option<&[u8]> = None;
        for line in output.split_inclusive(|&byte| byte == b'\n').take_while(|line| line.ends_with(b"\n")) {
            taken += line.len();
            self.answer = read_line(line.trim_ascii(), id).transpose();
            if self.answer.is_some() {
                break;
            }
            last = Some(line.trim_ascii());
        }
        self.passed_over =
            last.map(|line| quoted(&String::from_utf8_lossy(line))).or(self.passed_over.take());
        output.drain(..taken);
        self.answer.is_some()
    }
}

/// Libraries print their banners, and people print what they are debugging. So a line is taken for an answer only from
/// its first brace on, and only if it has the key `bins`. A second answer to an earlier request is passed over too.
fn read_line(line: &[u8], id: u64) -> Result<Option<Vec<Vec<usize>>>> {
    let Some(brace) = line.iter().position(|&byte| byte == b'{') else { return Ok(None) };
    let object = String::from_utf8_lossy(&line[brace..]);
    match serde_json::from_str::<Answer>(&object) {
        Ok(answer) if answer.id <= id => Ok((answer.id == id).then_some(answer.bins)),
        // Python prints a dictionary with single quotes.
        _ if object.contains("\"bins\"") || (object.contains("'bins'") && object.contains("'id'")) => bail!(
            "expected a line of JSON with the request's `id`, and with `bins` as lists of the items' positions; found {}",
            quoted(&object)
        ),
        _ => Ok(None),
    }
}

pub(super) fn verified(instance: &Instance, bins: &[Vec<usize>]) -> Result<Packing> {
    verify(instance, bins).map_err(|violation| error!("{violation}"))
}

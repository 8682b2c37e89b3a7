//! The result logs that Kolozsi and Balogh published: `instance, algorithm, parameters, result`
//! and, for a randomised algorithm, how often each result came.

use std::collections::BTreeMap;

use super::syntax::text;
use crate::error::{Result, bail, error};
use crate::wording::quoted;

pub(crate) struct LogRow {
    pub(crate) line: usize,
    pub(crate) instance: String,
    /// The log's name for the algorithm, such as `FFD bin-sum`.
    pub(crate) logged_as: String,
    /// Our spec for what really ran. The algorithms that the paper does not describe have none.
    pub(crate) spec: Option<String>,
    /// Runs by number of bins.
    pub(crate) histogram: BTreeMap<u64, u64>,
}

pub(crate) fn parse(bytes: &[u8]) -> Result<Vec<LogRow>> {
    let text = text::decode(bytes, None)?;
    let mut rows: Vec<LogRow> = Vec::new();
    for (line, number) in text.content.lines().zip(1..) {
        // Some rows follow the closing brace of the previous one without a line break.
        for row in line.split_inclusive('}') {
            rows.extend(parse_row(row, number).map_err(|error| error.at_line(number))?);
        }
    }
    if rows.is_empty() {
        bail!("there is no result in this log");
    }
    Ok(rows)
}

fn parse_row(row: &str, line: usize) -> Result<Option<LogRow>> {
    let mut fields: Vec<&str> = row.split([';', '\t']).map(str::trim).collect();
    while fields.last() == Some(&"") {
        fields.pop();
    }

    let (instance, name, parameters, histogram) = match fields[..] {
        // Blank, the header, or a lower bound ("alsó korlát").
        [] | [_, "Algoritmus", ..] => return Ok(None),
        [label, _] if label.starts_with("Als") => return Ok(None),
        [instance, name, parameters, bins] if !parameters.contains("rt") => {
            (instance, name, parameters, BTreeMap::from([(whole(bins)?, 1)]))
        }
        // The mean is not read: a spreadsheet has turned many of them into dates.
        [instance, name, parameters, _mean, histogram] => {
            (instance, name, parameters, parse_histogram(histogram)?)
        }
        _ => {
            bail!("expected an instance, an algorithm, its parameters and its results, found {}", quoted(row))
        }
    };

    let settings: Vec<&str> = parameters.split('-').filter(|setting| !setting.starts_with("rt")).collect();
    Ok(Some(LogRow {
        line,
        instance: instance.to_owned(),
        logged_as: format!("{name} {}", settings.join("-")).trim_end().to_owned(),
        spec: our_spec(name, &settings)?,
        histogram,
    }))
}

/// The authors' program kept re-sorting one shared list, which is where `ties=product` comes from.
fn our_spec(name: &str, settings: &[&str]) -> Result<Option<String>> {
    let numbers: Vec<&str> =
        settings.iter().map(|setting| setting.trim_start_matches(char::is_alphabetic)).collect();
    let spec = match (name, settings, &numbers[..]) {
        ("FFDRev" | "FFDRevAdv" | "FFDMP", ..) => return Ok(None),
        ("FFD", ["bin", weight @ ("sum" | "avg")], _) => {
            return Ok(Some(format!("ffd-skip:weight={weight}")));
        }
        ("FFD", ["bin", weight], _) => format!("ffd-skip:weight={weight},"),
        ("FFD", ["item", weight], _) => format!("ffd:weight={weight},"),
        ("dotP", _, [k]) => format!("dotp:k={k},"),
        ("L2", _, [k]) => format!("l2:k={k},"),
        ("FFDBox", _, [size]) => format!("ffd-box:box={size},"),
        ("FFDGroups", _, [groups]) => format!("ffd-groups:groups={groups},"),
        ("FFDBG", _, [groups, size]) => format!("ffd-bg:groups={groups},box={size},"),
        ("FFDRatio", _, [x]) => format!("ffd-ratio:x={x},"),
        ("FFDVal", [], _) => "ffd-val:".to_owned(),
        _ => bail!("unknown algorithm {}", quoted(&format!("{name} {}", settings.join("-")))),
    };
    Ok(Some(spec + "ties=product"))
}

fn parse_histogram(text: &str) -> Result<BTreeMap<u64, u64>> {
    let malformed = || error!("expected results such as {{103: 81, 104: 19}}, found {}", quoted(text));
    let pairs = text.trim_start_matches('"').strip_prefix('{').and_then(|pairs| pairs.strip_suffix('}'));
    let pairs = pairs.ok_or_else(malformed)?.split(',').map(|pair| {
        let (bins, runs) = pair.split_once(':').ok_or_else(malformed)?;
        Ok((whole(bins)?, whole(runs)?))
    });
    pairs.collect()
}

fn whole(text: &str) -> Result<u64> {
    let number = text.trim().parse::<u32>().ok().filter(|number| (1..=10_000_000).contains(number));
    number.map(u64::from).ok_or_else(|| error!("{} is not a count of bins or runs", quoted(text)))
}

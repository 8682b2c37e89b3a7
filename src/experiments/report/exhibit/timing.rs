//! What the exhibits of measured times have in common.

use super::input::ExhibitInput;
use crate::error::{Result, bail};
use crate::experiments::analysis::Exponent;

pub(crate) const METHOD: &str = "Each run starts from scratch, on one thread, and includes sorting and verification. Being \
                                 measured, the times differ from run to run.";

pub(crate) const NO_EXPONENT: &str =
    "Algorithms that go by the clock have no exponent, as the budget decides their time.";

/// One row of a table of times, or one line of a figure.
pub(crate) struct Timed<'a> {
    pub(crate) name: String,
    pub(crate) spec: &'a str,
    pub(crate) label: usize,
    /// Its position among the label's configurations.
    pub(crate) position: usize,
    /// Whether it stops when its budget of time is up. Its time then does not show how its work grows.
    pub(crate) goes_by_clock: bool,
}

/// Each configuration of the exhibit's labels.
pub(crate) fn configurations<'a>(input: &'a ExhibitInput<'_>) -> Result<Vec<Timed<'a>>> {
    let protocol = input.protocol();
    let mut timed: Vec<Timed<'a>> = Vec::new();
    for label in input.labels() {
        for (position, &at) in protocol.labels[label].configurations.iter().enumerate() {
            timed.push(Timed {
                name: protocol.short_name(label, at),
                spec: &protocol.configurations[at].spec,
                label,
                position,
                goes_by_clock: input.manifest.configurations[at].time_limit.is_some(),
            });
        }
    }

    timed.retain(|it| !input.analysis.unusable_specs.contains(it.spec));
    if timed.iter().any(|it| input.analysis.mean_seconds(it.spec, &input.selected).is_none()) {
        bail!(
            "this kind needs the times.csv of these outcomes, which is missing or has been changed; run the manifest again"
        );
    }
    Ok(timed)
}

/// A time with a unit, and by default with three digits, such as `1.25 ms`.
pub(crate) fn duration_text(seconds: f64, input: &ExhibitInput<'_>) -> String {
    let units = [("s", 1.0), ("ms", 1e3), ("µs", 1e6)];
    let (unit, scale) = units.into_iter().find(|(_, scale)| seconds * scale >= 0.9995).unwrap_or(("ns", 1e9));
    let decimals = input.decimals([9.995, 99.95].iter().filter(|&&limit| seconds * scale < limit).count());
    format!("{:.decimals$} {unit}", seconds * scale)
}

pub(crate) fn exponent_text(exponent: Exponent, decimals: usize) -> String {
    let error = exponent.standard_error.map_or_else(String::new, |error| format!(" ± {error:.decimals$}"));
    format!("{:.decimals$}{error}", exponent.value)
}

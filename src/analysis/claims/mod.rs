//! The paper's claims as data, and their verdicts from the outcomes.

mod measure;
mod terms;

use serde::{Deserialize, Serialize};

use measure::Value;
pub(crate) use measure::{Evidence, Measure};

use crate::error::{Result, bail};
use crate::experiment::manifest::{Place, Scalar};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    section: Scalar,
    says: String,
    printed: Option<Scalar>,
    checks: Vec<Measure>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    Caveat,
    Fails,
}

#[derive(Debug, Serialize)]
pub(crate) struct Judgement {
    section: String,
    says: String,
    printed: String,
    checks: Vec<Finding>,
    /// The experiments that it rests on.
    experiments: Vec<String>,
    #[serde(serialize_with = "in_words")]
    pub(crate) verdict: Verdict,
}

#[derive(Debug, Serialize)]
struct Finding {
    what: String,
    value: String,
    rule: String,
    passes: bool,
}

fn in_words<S: serde::Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match verdict {
        Verdict::Holds => "holds",
        Verdict::Caveat => "holds with a caveat",
        Verdict::Fails => "does not hold",
    })
}

impl Claim {
    pub(crate) fn judge(&self, evidence: &[Evidence<'_>], place: &Place) -> Result<Judgement> {
        let checks = self
            .checks
            .iter()
            .enumerate()
            .map(|(at, check)| place.at("checks").at(at).check(finding(check, evidence)));
        let checks: Vec<Finding> = checks.collect::<Result<_>>()?;
        let verdict = match checks.iter().filter(|check| check.passes).count() {
            0 => Verdict::Fails,
            passed if passed == checks.len() => Verdict::Holds,
            _ => Verdict::Caveat,
        };
        let experiments: indexmap::IndexSet<String> =
            self.checks.iter().filter_map(|check| check.of.clone()).collect();
        Ok(Judgement {
            section: self.section.0.clone(),
            says: self.says.clone(),
            printed: self.printed.as_ref().map_or_else(|| "–".to_owned(), |printed| printed.0.clone()),
            checks,
            experiments: experiments.into_iter().collect(),
            verdict,
        })
    }
}

fn finding(check: &Measure, evidence: &[Evidence<'_>]) -> Result<Finding> {
    let value = check.take(evidence)?;
    let Value::Numbers { low, median, high, unit } = value else { bail!("a check needs a number") };
    let (rule, passes) = match (check.covers, check.near, check.at_least, check.at_most) {
        (Some(printed), None, None, None) => {
            // A share is printed rounded.
            let slack = if unit != "%" {
                0.0
            } else if printed.fract() == 0.0 {
                0.5
            } else {
                0.05
            };
            (format!("covers {printed}{unit}"), (low - slack..=high + slack).contains(&printed))
        }
        (None, Some([printed, 0.0]), None, None) => (format!("is {printed}{unit}"), median == printed),
        (None, Some([printed, by]), None, None) => {
            (format!("{printed}{unit} ± {by}"), (median - printed).abs() <= by)
        }
        (None, None, Some(least), None) => (format!("≥ {least}{unit}"), median >= least),
        (None, None, None, Some(most)) => (format!("≤ {most}{unit}"), median <= most),
        _ => bail!("expected exactly one of covers, near, at_least, at_most"),
    };
    Ok(Finding { what: check.what.clone(), value: value.to_string(), rule, passes })
}

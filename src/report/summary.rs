//! The top of the paper's report: its findings in words, and the verdicts on the paper's claims.

use std::path::Path;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::analysis::claims::{Claim, Evidence, Judgement, Measure, Verdict};
use crate::builtin;
use crate::error::{Result, error};
use crate::experiment::manifest::{Place, parse_yaml};

/// `templates/report.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Wording {
    title: String,
    introduction: Vec<String>,
    findings: Vec<Finding>,
    method: String,
    figure: String,
    pub(crate) studies: Vec<String>,
    numbers: IndexMap<String, Measure>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Finding {
    lead: String,
    text: String,
}

#[derive(Serialize)]
pub(crate) struct Summary {
    pub(super) title: String,
    introduction: Vec<String>,
    findings: Vec<Finding>,
    /// The name of the figure that goes with the findings.
    pub(super) figure: String,
    /// How claims are judged.
    method: String,
    claims: Vec<Judgement>,
}

fn builtin_yaml<T: serde::de::DeserializeOwned>(
    folder: &include_dir::Dir<'_>,
    path: &str,
) -> Result<(T, Place)> {
    let text = Path::new(path).file_name().and_then(|name| folder.get_file(name)?.contents_utf8());
    parse_yaml(text.ok_or_else(|| error!("{path} was missing when vecpack was built"))?, Path::new(path))
}

impl Wording {
    pub(crate) fn builtin() -> Result<(Self, Place)> {
        builtin_yaml(&builtin::TEMPLATES, "templates/report.yaml")
    }
}

impl Summary {
    pub(crate) fn new(evidence: &[Evidence<'_>]) -> Result<Self> {
        let (claims, place): (Vec<Claim>, Place) =
            builtin_yaml(&builtin::PUBLISHED, "data/published/claims.yaml")?;
        let claims: Vec<Result<Judgement>> =
            claims.par_iter().enumerate().map(|(at, claim)| claim.judge(evidence, &place.at(at))).collect();
        let claims: Vec<Judgement> = claims.into_iter().collect::<Result<_>>()?;

        let (Wording { title, introduction, mut findings, method, figure, numbers, .. }, place) =
            Wording::builtin()?;
        let tally = |verdict: Verdict| claims.iter().filter(|claim| claim.verdict == verdict).count();
        let tallies = [
            ("claims", claims.len()),
            ("hold", tally(Verdict::Holds)),
            ("caveat", tally(Verdict::Caveat)),
            ("fail", tally(Verdict::Fails)),
        ];
        let mut values: Vec<(&str, String)> = tallies.map(|(name, count)| (name, count.to_string())).into();
        for (name, measure) in &numbers {
            values.push((name, place.at("numbers").at(name).check(measure.take(evidence))?.to_string()));
        }
        for (at, Finding { text, .. }) in findings.iter_mut().enumerate() {
            values.iter().for_each(|(name, value)| *text = text.replace(&format!("{{{name}}}"), value));
            if text.contains('{') {
                return Err(place.at("findings").at(at).error("a name in braces is not among the `numbers`"));
            }
        }
        Ok(Self { title, introduction, findings, figure, method, claims })
    }
}

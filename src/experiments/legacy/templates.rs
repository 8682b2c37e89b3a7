//! Users' copies of earlier templates, and checkouts of earlier releases.

use serde::Serialize;

use crate::error::Result;
use crate::experiments::analysis::claims::{Answer, Measurement, Verdict};
use crate::experiments::files::project::{PRINTED_TABLES, Project};

/// What the first release's pages read from a report.
#[derive(Default, Serialize)]
pub(crate) struct ReportFields {
    /// A list of further sections, of which there are none any more.
    elsewhere: [(); 0],
}

/// What earlier pages read from a claim, which could then have several rules. The first release showed only one verdict.
#[derive(Serialize)]
pub(crate) struct ClaimFields {
    rules: Vec<String>,
    checks: Vec<Finding>,
    verdict: Verdict,
}

#[derive(Serialize)]
pub(crate) struct AnswerFields {
    findings: Vec<Finding>,
    depends_on_level: bool,
}

#[derive(Serialize)]
struct Finding {
    what: String,
    rule: String,
    value: String,
    passes: bool,
}

/// The second release counted the verdicts that narrower intervals would change. Those are inconclusive now.
#[derive(Serialize)]
pub(crate) struct TallyFields {
    usual_level: &'static str,
    depending_on_level: &'static str,
}

impl ClaimFields {
    pub(crate) fn new(rule: Option<String>, measure: Option<&Measurement>, reproduces: &Answer) -> Self {
        let checks = AnswerFields::new(measure, reproduces).findings;
        Self { rules: rule.into_iter().collect(), checks, verdict: reproduces.verdict }
    }
}

impl AnswerFields {
    pub(crate) fn new(measure: Option<&Measurement>, answer: &Answer) -> Self {
        let finding = measure.filter(|_| !answer.full_value.is_empty()).map(|measure| Finding {
            what: measure.what.clone(),
            rule: measure.rule_text(),
            value: answer.full_value.clone(),
            passes: answer.verdict == Verdict::Confirmed,
        });
        Self { findings: finding.into_iter().collect(), depends_on_level: false }
    }
}

impl TallyFields {
    pub(crate) const NOT_COUNTED: Self = Self { usual_level: "95%", depending_on_level: "some" };
}

/// Where the claims and the printed tables are read. The checkout of an earlier release has no list of those tables, and
/// its claims are in another form, so it gets the built-in ones.
pub(crate) fn source_of_claims(project: &Project) -> Result<Project> {
    Ok(if project.read(PRINTED_TABLES)?.is_some() { project.clone() } else { project.built_in() })
}

//! One claim of the paper, and its verdicts.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::evidence::AllEvidence;
use super::measurement::Measurement;
use super::rule::{Rule, Ruling};
use crate::error::{Error, Result};
use crate::experiments::analysis::statistics::PREDICTION_LEVEL;
use crate::formats::syntax::yaml::{Place, Scalar};

/// Each verdict is also found with intervals of this coverage, to show whether the choice matters.
pub(crate) const USUAL_LEVEL: f64 = 0.95;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    /// The name by which the article refers to it.
    pub(crate) id: String,
    pub(crate) section: Scalar,
    /// The paper's deciding words.
    pub(crate) quote: String,
    /// The claim in our words.
    pub(crate) says: String,
    #[serde(default)]
    rules: Vec<Measurement>,
    reproduces: Question,
    generalises: Question,
    /// What a reader should know beside the verdict, and the numbers that this text uses.
    #[serde(default)]
    pub(crate) remark: String,
    #[serde(default)]
    pub(crate) numbers: IndexMap<String, Measurement>,
}

/// The experiment that answers a question, or why none can.
#[derive(Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
enum Question {
    Asked { of: String },
    NotCheckable { not_checkable: String },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Confirmed,
    Contradicted,
    #[serde(rename = "not checkable")]
    NotCheckable,
    /// There is none until the study is run again.
    #[serde(rename = "out of date")]
    OutOfDate,
}

/// The answer to one of a claim's two questions.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    /// Why it is not checkable; else empty.
    reason: String,
    /// The experiment that it rests on, if any.
    pub(crate) experiment: Option<String>,
    /// One for each rule.
    pub(crate) findings: Vec<Finding>,
    /// Whether it is confirmed with a number that is more favourable than the printed one.
    pub(crate) is_understated: bool,
    /// Whether intervals at the [`USUAL_LEVEL`] would give another verdict.
    pub(crate) depends_on_level: bool,
    /// Why the outcomes could not answer, although they were meant to.
    #[serde(skip)]
    pub(crate) fault: Option<Error>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Finding {
    what: String,
    rule: String,
    value: String,
    passes: bool,
}

impl Claim {
    /// Each rule as a sentence.
    pub(crate) fn rule_texts(&self) -> Vec<String> {
        self.rules.iter().map(|rule| format!("{} {}.", rule.what, rule.rule_text())).collect()
    }

    /// The first printed number that a rule compares with.
    pub(crate) fn printed(&self) -> Option<f64> {
        self.rules.iter().find_map(|measure| match measure.rule? {
            Rule::Printed(number) | Rule::PrintedSuccesses(number) | Rule::PrintedFailures(number) => {
                Some(number)
            }
            _ => None,
        })
    }

    /// Whether it reproduces, and whether it generalises.
    pub(crate) fn judge(&self, evidence: &AllEvidence<'_>, place: &Place) -> Result<[Answer; 2]> {
        if let Some(at) = self.rules.iter().position(|rule| !rule.has_rule()) {
            return Err(place.at("rules").at(at).error("expected a rule such as `printed` or `above`"));
        }
        let answer = |question: &Question| match question {
            Question::NotCheckable { not_checkable } => Ok(Answer::not_checkable(not_checkable)),
            Question::Asked { .. } if self.rules.is_empty() => Err(place.error("expected at least one rule")),
            Question::Asked { of } if evidence.out_of_date.contains(&of.as_str()) => Ok(Answer {
                verdict: Verdict::OutOfDate,
                experiment: Some(of.clone()),
                ..Answer::not_checkable(&format!("It rests on the study “{of}”, which must be run again."))
            }),
            // An edited manifest may lack what a rule needs. That must not hold the report up.
            Question::Asked { of } => Ok(self.ask(of, evidence, place).unwrap_or_else(|fault| Answer {
                experiment: Some(of.clone()),
                fault: Some(fault),
                ..Answer::not_checkable("The present outcomes lack what its rules need.")
            })),
        };
        Ok([answer(&self.reproduces)?, answer(&self.generalises)?])
    }

    fn ask(&self, experiment: &str, evidence: &AllEvidence<'_>, place: &Place) -> Result<Answer> {
        let mut findings: Vec<Finding> = Vec::new();
        let (mut is_understated, mut passes_at_usual_level) = (false, true);
        for (at, measure) in self.rules.iter().enumerate() {
            let estimate = place.at("rules").at(at).check(measure.take_in(experiment, evidence))?;
            let ruling = |level: f64| measure.rule.map(|rule| rule.apply(&estimate, level));
            is_understated |= ruling(PREDICTION_LEVEL) == Some(Ruling::Understated);
            passes_at_usual_level &= ruling(USUAL_LEVEL) != Some(Ruling::Failed);
            findings.push(Finding {
                what: measure.what.clone(),
                rule: measure.rule_text(),
                value: estimate.full_text(),
                passes: measure.is_met_by(&estimate),
            });
        }

        let passes = findings.iter().all(|finding| finding.passes);
        Ok(Answer {
            verdict: if passes { Verdict::Confirmed } else { Verdict::Contradicted },
            reason: String::new(),
            experiment: Some(experiment.to_owned()),
            findings,
            is_understated: passes && is_understated,
            depends_on_level: passes != passes_at_usual_level,
            fault: None,
        })
    }
}

impl Answer {
    fn not_checkable(reason: &str) -> Self {
        Self {
            verdict: Verdict::NotCheckable,
            reason: reason.to_owned(),
            experiment: None,
            findings: Vec::new(),
            is_understated: false,
            depends_on_level: false,
            fault: None,
        }
    }
}

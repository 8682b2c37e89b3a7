//! One claim of the paper, and its verdicts.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::evidence::AllEvidence;
use super::measurement::Measurement;
use super::rule::Verdict;
use crate::error::{Error, Result};
use crate::formats::syntax::yaml::{Place, Scalar};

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
    /// A claim without a rule gets no verdict, and its remark says why.
    pub(crate) rule: Option<Measurement>,
    reproduces: Option<Question>,
    generalises: Option<Question>,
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

/// The answer to one of a claim's two questions.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    /// Why nothing was measured; else empty.
    reason: String,
    /// The experiment that it rests on, if any.
    pub(crate) experiment: Option<String>,
    /// What was measured, alone and with its interval; else empty.
    value: String,
    pub(crate) full_value: String,
    /// Under how many of the seeds the rule is met, such as `11 of 30 seeds`.
    seeds: String,
    /// Whether it is confirmed with a number that is more favourable than the printed one.
    pub(crate) is_understated: bool,
    /// Why the outcomes could not answer, although they were meant to.
    #[serde(skip)]
    pub(crate) fault: Option<Error>,
}

impl Claim {
    /// Whether it reproduces, and whether it generalises.
    pub(crate) fn judge(&self, evidence: &AllEvidence<'_>, place: &Place) -> Result<[Answer; 2]> {
        match (&self.rule, &self.reproduces, &self.generalises) {
            (None, None, None) => Ok([(); 2].map(|()| Answer::without_value(Verdict::NotCheckable, ""))),
            (Some(measure), Some(reproduces), Some(generalises)) if measure.has_rule() => {
                Ok([reproduces, generalises]
                    .map(|question| question.ask(measure, evidence, &place.at("rule"))))
            }
            (Some(measure), ..) if !measure.has_rule() => {
                Err(place.at("rule").error("expected a rule such as `printed` or `above`"))
            }
            _ => {
                Err(place.error("expected `rule`, `reproduces` and `generalises` together, or none of them"))
            }
        }
    }
}

impl Question {
    fn ask(&self, measure: &Measurement, evidence: &AllEvidence<'_>, place: &Place) -> Answer {
        let experiment = match self {
            Self::Asked { of } => of,
            Self::NotCheckable { not_checkable } => {
                return Answer::without_value(Verdict::NotCheckable, not_checkable);
            }
        };
        let answer = match (place.check(measure.take_in(experiment, evidence)), measure.rule) {
            (Ok(Some(estimate)), Some(rule)) => Answer {
                value: estimate.value_text(),
                full_value: estimate.full_text(),
                seeds: estimate.seeds_text(|value| rule.allows(value)),
                is_understated: rule.is_understated(&estimate),
                ..Answer::without_value(rule.apply(&estimate), "")
            },
            (Ok(_), _) => Answer::without_value(
                Verdict::OutOfDate,
                &format!("It rests on results of the study “{experiment}” that must be computed again."),
            ),
            // An edited manifest may lack what a rule needs. That must not hold the report up.
            (Err(fault), _) => Answer {
                fault: Some(fault),
                ..Answer::without_value(
                    Verdict::NotCheckable,
                    "The present outcomes lack what its rule needs.",
                )
            },
        };
        Answer { experiment: Some(experiment.clone()), ..answer }
    }
}

impl Answer {
    fn without_value(verdict: Verdict, reason: &str) -> Self {
        Self {
            verdict,
            reason: reason.to_owned(),
            experiment: None,
            value: String::new(),
            full_value: String::new(),
            seeds: String::new(),
            is_understated: false,
            fault: None,
        }
    }
}

//! The verdicts on the paper's claims, as the templates see them.

use rayon::prelude::*;
use serde::Serialize;

use super::numbers::{Check, Numbers};
use crate::error::Result;
use crate::experiments::analysis::claims::{AllEvidence, Answer, Claim, Verdict};
use crate::experiments::files::project::{CLAIMS, Project};
use crate::experiments::legacy::templates::{AnswerFields, ClaimFields, TallyFields};
use crate::experiments::manifest::parse_yaml;
use crate::formats::syntax::yaml::Place;

#[derive(Serialize)]
pub(super) struct Judgement {
    pub(super) id: String,
    section: String,
    quote: String,
    says: String,
    /// The rule as a sentence, and the values that it allows. Both are empty for a claim that gets no verdict.
    rule: String,
    printed: String,
    reproduces: ShownAnswer,
    generalises: ShownAnswer,
    remark: String,
    /// The experiments that it rests on.
    experiments: Vec<String>,
    #[serde(flatten)]
    legacy: ClaimFields,
}

#[derive(Serialize)]
struct ShownAnswer {
    #[serde(flatten)]
    answer: Answer,
    #[serde(flatten)]
    legacy: AnswerFields,
}

/// Judges every claim. What an edited experiment has made uncheckable gets a line in `notes`.
pub(super) fn judge(
    project: &Project,
    evidence: &AllEvidence<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<Judgement>> {
    let (claims, place): (Vec<Claim>, Place) =
        parse_yaml(&project.read_text(CLAIMS)?, &project.shown(CLAIMS))?;

    let judged = claims.into_par_iter().enumerate().map(|(at, claim)| {
        let mut notes: Vec<String> = Vec::new();
        Ok((Judgement::new(claim, evidence, &place.at(at), &mut notes)?, notes))
    });
    let mut judgements: Vec<Judgement> = Vec::new();
    for result in judged.collect::<Vec<Result<(Judgement, Vec<String>)>>>() {
        let (judgement, own_notes) = result?;
        judgements.push(judgement);
        notes.extend(own_notes);
    }
    // The table of verdicts numbers its rows without gaps.
    judgements.sort_by_key(|judgement| judgement.rule.is_empty());
    Ok(judgements)
}

impl Judgement {
    fn new(claim: Claim, evidence: &AllEvidence<'_>, place: &Place, notes: &mut Vec<String>) -> Result<Self> {
        let answers = claim.judge(evidence, place)?;
        let faults = answers.iter().filter_map(|answer| answer.fault.as_ref());
        notes.extend(faults.map(|fault| format!("the claim `{}` cannot be checked: {fault}", claim.id)));
        let numbers = Numbers::measure(&claim.numbers, evidence, &place.at("numbers"), notes);

        let asked = answers.iter().filter_map(|answer| answer.experiment.as_deref());
        let experiments: indexmap::IndexSet<&str> =
            asked.chain(claim.numbers.values().filter_map(|measure| measure.experiment())).collect();
        let experiments: Vec<String> = experiments.into_iter().map(str::to_owned).collect();
        let measure = claim.rule.as_ref();
        let rule = measure.map(|measure| format!("{} {}.", measure.what, measure.rule_text()));
        let legacy = ClaimFields::new(rule.clone(), measure, &answers[0]);
        let [reproduces, generalises] =
            answers.map(|answer| ShownAnswer { legacy: AnswerFields::new(measure, &answer), answer });
        Ok(Self {
            rule: rule.unwrap_or_default(),
            printed: measure.map(|measure| measure.allowed_text()).unwrap_or_default(),
            remark: place.at("remark").check(numbers.fill_text(&claim.remark))?,
            experiments,
            legacy,
            id: claim.id,
            section: claim.section.0,
            quote: claim.quote,
            says: claim.says,
            reproduces,
            generalises,
        })
    }

    /// What a sentence of the article can be tied to: `reproduces:ID` and `generalises:ID`.
    pub(super) fn checks(&self) -> [(String, Check); 2] {
        let check = |shown: &ShownAnswer| match shown.answer.verdict {
            Verdict::Confirmed => Check::Holds,
            Verdict::OutOfDate => Check::OutOfDate,
            _ => Check::Fails,
        };
        [("reproduces", &self.reproduces), ("generalises", &self.generalises)]
            .map(|(question, answer)| (format!("{question}:{}", self.id), check(answer)))
    }
}

#[derive(Serialize)]
pub(super) struct Tallies {
    /// Those with a rule, and those without.
    claims: usize,
    without_verdict: usize,
    reproduces: Tally,
    generalises: Tally,
    has_contradictions: bool,
    #[serde(flatten)]
    legacy: TallyFields,
}

/// The answers to one question.
#[derive(Serialize)]
struct Tally {
    confirmed: usize,
    inconclusive: usize,
    contradicted: usize,
    not_checkable: usize,
    out_of_date: usize,
    understated: usize,
    #[serde(flatten)]
    legacy: TallyFields,
}

impl Tallies {
    pub(super) fn of(claims: &[Judgement]) -> Self {
        let judged = || claims.iter().filter(|claim| !claim.rule.is_empty());
        let tally = |question: fn(&Judgement) -> &Answer| {
            let count =
                |verdict: Verdict| judged().filter(|claim| question(claim).verdict == verdict).count();
            Tally {
                confirmed: count(Verdict::Confirmed),
                inconclusive: count(Verdict::Inconclusive),
                contradicted: count(Verdict::Contradicted),
                not_checkable: count(Verdict::NotCheckable),
                out_of_date: count(Verdict::OutOfDate),
                understated: judged().filter(|claim| question(claim).is_understated).count(),
                legacy: TallyFields::NOT_COUNTED,
            }
        };
        let (reproduces, generalises) =
            (tally(|claim| &claim.reproduces.answer), tally(|claim| &claim.generalises.answer));
        Self {
            claims: judged().count(),
            without_verdict: claims.len() - judged().count(),
            has_contradictions: reproduces.contradicted + generalises.contradicted > 0,
            reproduces,
            generalises,
            legacy: TallyFields::NOT_COUNTED,
        }
    }
}

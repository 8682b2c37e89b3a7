//! The verdicts on the paper's claims, as the templates see them.

use rayon::prelude::*;
use serde::Serialize;

use super::numbers::{Check, Numbers, OUT_OF_DATE};
use crate::error::Result;
use crate::experiments::analysis::claims::{AllEvidence, Answer, Claim, USUAL_LEVEL, Verdict};
use crate::experiments::files::project::{CLAIMS, Project};
use crate::experiments::legacy;
use crate::experiments::manifest::parse_yaml;
use crate::experiments::report::pages::templates::ARTICLE_DATA;
use crate::formats::syntax::yaml::Place;

#[derive(Serialize)]
pub(super) struct Judgement {
    pub(super) id: String,
    section: String,
    quote: String,
    says: String,
    rules: Vec<String>,
    reproduces: Answer,
    generalises: Answer,
    remark: String,
    /// The experiments that it rests on.
    experiments: Vec<String>,
    #[serde(flatten)]
    legacy: legacy::templates::ClaimFields,
}

/// Judges every claim. What an edited experiment has made uncheckable gets a line in `notes`.
pub(super) fn judge(
    project: &Project,
    evidence: &AllEvidence<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<Judgement>> {
    let project = legacy::templates::source_of_claims(project, ARTICLE_DATA)?;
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
    Ok(judgements)
}

impl Judgement {
    fn new(claim: Claim, evidence: &AllEvidence<'_>, place: &Place, notes: &mut Vec<String>) -> Result<Self> {
        let [reproduces, generalises] = claim.judge(evidence, place)?;
        let answers = [&reproduces, &generalises];
        let faults = answers.iter().filter_map(|answer| answer.fault.as_ref());
        notes.extend(faults.map(|fault| format!("the claim `{}` cannot be checked: {fault}", claim.id)));
        let numbers = Numbers::measure(&claim.numbers, evidence, &place.at("numbers"), notes);

        let asked = answers.iter().filter_map(|answer| answer.experiment.as_deref());
        let experiments: indexmap::IndexSet<&str> =
            asked.chain(claim.numbers.values().filter_map(|measure| measure.experiment())).collect();
        Ok(Self {
            rules: claim.rule_texts(),
            remark: place.at("remark").check(numbers.fill_text(&claim.remark))?,
            experiments: experiments.into_iter().map(str::to_owned).collect(),
            legacy: legacy::templates::ClaimFields::new(&claim, &reproduces),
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
        let check = |answer: &Answer| match answer.verdict {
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
    claims: usize,
    reproduces: Tally,
    generalises: Tally,
    has_contradictions: bool,
    usual_level: String,
}

/// The answers to one question, counted only if none of them is out of date.
#[derive(Serialize)]
struct Tally {
    confirmed: String,
    contradicted: String,
    not_checkable: String,
    understated: String,
    depending_on_level: String,
}

impl Tallies {
    pub(super) fn of(claims: &[Judgement]) -> Self {
        let tally = |question: fn(&Judgement) -> &Answer| {
            let count = |is_counted: fn(&Answer) -> bool| {
                if claims.iter().any(|it| question(it).verdict == Verdict::OutOfDate) {
                    return OUT_OF_DATE.to_owned();
                }
                claims.iter().filter(|it| is_counted(question(it))).count().to_string()
            };
            Tally {
                confirmed: count(|answer| answer.verdict == Verdict::Confirmed),
                contradicted: count(|answer| answer.verdict == Verdict::Contradicted),
                not_checkable: count(|answer| answer.verdict == Verdict::NotCheckable),
                understated: count(|answer| answer.is_understated),
                depending_on_level: count(|answer| answer.depends_on_level),
            }
        };
        Self {
            claims: claims.len(),
            reproduces: tally(|claim| &claim.reproduces),
            generalises: tally(|claim| &claim.generalises),
            has_contradictions: claims
                .iter()
                .any(|it| [it.reproduces.verdict, it.generalises.verdict].contains(&Verdict::Contradicted)),
            usual_level: format!("{}%", 100.0 * USUAL_LEVEL),
        }
    }
}

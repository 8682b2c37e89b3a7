//! The things that can be measured on an experiment's outcomes. `docs/report.md` lists them.

use serde::Deserialize;

use super::estimate::{Estimate, Unit};
use super::evidence::{Evidence, PrintedTables};
use super::printed::PrintedCells;
use super::terms::{self, Condition, Term};
use crate::error::{Result, bail, error};
use crate::experiments::analysis::statistics::{SignedRanks, mean};
use crate::experiments::outcomes::{BOUND, LogAgreement, Protocol};
use crate::wording::quoted;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Quantity {
    /// The instances on which a condition holds.
    Count(String),
    Percent(String),
    /// The sum of a term.
    Total(String),
    /// `a over b`: by how many per cent the sum of `a` is above that of `b`.
    Excess(String),
    /// `a over b`: the mean of `a` less that of `b`.
    Difference(String),
    /// `a over b`: the p-value of Wilcoxon's test.
    P(String),
    /// How many labels outside the group `new` need fewer bins than a term, by their means on the instances together.
    Ahead(String),
    /// The time of a run on an instance, and `a over b`: the ratio of two such times.
    Seconds(String),
    Time(String),
    /// The runs that a label or a group has on each instance.
    Runs(String),
    Size(Size),
    /// The rows of the logs of one kind, and the per cent of them that the outcomes agree with.
    Logged(String),
    Agreeing(String),
    Cells(PrintedCells),
    /// A number taken from the literature.
    Quoted(f64),
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Size {
    /// Under each seed.
    Instances,
    Seeds,
    /// The labels outside the group `new`.
    Rivals,
}

/// For each seed, the positions of the instances to measure on.
pub(super) type BySeed = Vec<Vec<usize>>;

impl Quantity {
    /// The value of a quantity that needs no experiment.
    pub(super) fn constant(&self, printed_tables: PrintedTables<'_>) -> Option<Result<Estimate>> {
        match self {
            Self::Cells(cells) => Some(cells.sum(printed_tables)),
            Self::Quoted(number) => Some(Estimate::new(vec![*number], Unit::Plain)),
            _ => None,
        }
    }

    pub(super) fn is_percentage(&self) -> bool {
        matches!(self, Self::Percent(_) | Self::Excess(_) | Self::Agreeing(_))
    }

    /// The specs whose results it needs, and perhaps [`BOUND`].
    pub(super) fn rests_on<'a>(&self, protocol: &'a Protocol) -> Vec<&'a str> {
        let all = || protocol.configurations_of(&Vec::from_iter(0..protocol.labels.len()));
        match self {
            Self::Count(text)
            | Self::Percent(text)
            | Self::Total(text)
            | Self::Excess(text)
            | Self::Difference(text)
            | Self::P(text)
            | Self::Time(text) => terms::named_specs(text, protocol),
            Self::Seconds(text) if text == BOUND => vec![BOUND],
            Self::Seconds(text) => terms::named_specs(text, protocol),
            Self::Ahead(_) => all().map(|it| it.spec.as_str()).collect(),
            Self::Agreeing(kind) => all()
                .filter(|it| it.is_randomised == (kind == "randomised"))
                .map(|it| it.spec.as_str())
                .collect(),
            Self::Logged(_) | Self::Runs(_) | Self::Size(_) | Self::Cells(_) | Self::Quoted(_) => Vec::new(),
        }
    }

    pub(super) fn on(&self, evidence: &Evidence<'_>, seeds: &BySeed) -> Result<Estimate> {
        let Evidence { protocol, .. } = *evidence;
        let single = |value: f64, unit: Unit| Estimate::new(vec![value], unit);
        let per_seed = |unit: Unit, measure: &dyn Fn(&[usize]) -> f64| {
            Estimate::new(seeds.iter().map(|instances| measure(instances)).collect(), unit)
        };
        // An instance that lacks a number makes the result not a number, which is then refused.
        let values = |term: &Term, instances: &[usize]| -> Vec<f64> {
            instances.iter().map(|&instance| term.on(instance).unwrap_or(f64::NAN)).collect()
        };
        let of_pair = |text: &str, unit: Unit, combine: &dyn Fn(&[f64], &[f64]) -> f64| {
            let [first, second] = Term::evaluate_pair(text, evidence)?;
            per_seed(unit, &|instances| combine(&values(&first, instances), &values(&second, instances)))
        };

        match self {
            // These are measured under each seed, which gives them an interval.
            Self::Count(text) | Self::Percent(text) => self.count(text, evidence, seeds),
            Self::Total(text) => {
                let term = Term::evaluate(text, evidence)?;
                per_seed(Unit::Plain, &|instances| values(&term, instances).iter().sum())
            }
            Self::Excess(text) => of_pair(text, Unit::Percent, &|a, b| 100.0 * (mean(a) / mean(b) - 1.0)),
            Self::Difference(text) => of_pair(text, Unit::Plain, &|a, b| mean(a) - mean(b)),
            Self::P(text) => of_pair(text, Unit::Probability, &|a, b| wilcoxon(a, b, protocol.denominator())),
            Self::Ahead(text) => {
                let own = Term::evaluate(text, evidence)?;
                let rivals = rivals(protocol).map(|name| Term::evaluate(&format!("{name}.mean"), evidence));
                let rivals: Vec<Term> = rivals.collect::<Result<_>>()?;
                per_seed(Unit::Plain, &|instances| {
                    let own = mean(&values(&own, instances));
                    rivals.iter().filter(|rival| mean(&values(rival, instances)) < own).count() as f64
                })
            }

            // These describe the experiment as a whole.
            Self::Seconds(text) => single(seconds(text, evidence)?, Unit::Seconds),
            Self::Time(text) => {
                let [first, second] = terms::sides(text)?;
                single(seconds(first, evidence)? / seconds(second, evidence)?, Unit::Ratio)
            }
            Self::Runs(text) => {
                let runs = terms::specs(text, protocol)?.into_iter().map(|spec| protocol.runs_of_spec(spec));
                single(runs.sum::<u64>() as f64, Unit::Plain)
            }
            Self::Size(Size::Instances) => per_seed(Unit::Plain, &|instances| instances.len() as f64),
            Self::Size(Size::Seeds) => single(seeds.len() as f64, Unit::Plain),
            Self::Size(Size::Rivals) => single(rivals(protocol).count() as f64, Unit::Plain),
            Self::Logged(kind) => single(tally(kind, evidence)?.logged as f64, Unit::Plain),
            Self::Agreeing(kind) => {
                let LogAgreement { logged, agreeing, .. } = *tally(kind, evidence)?;
                single(agreeing as f64, Unit::Share { of: logged })
            }
            Self::Cells(_) | Self::Quoted(_) => unreachable!("a constant needs no experiment"),
        }
    }

    /// Instances that lack a number of the condition, such as an optimum, count on neither side.
    fn count(&self, condition: &str, evidence: &Evidence<'_>, seeds: &BySeed) -> Result<Estimate> {
        let condition = Condition::evaluate(condition, evidence)?;
        let answers = seeds.iter().map(|instances| -> Vec<bool> {
            instances.iter().filter_map(|&instance| condition.on(instance)).collect()
        });
        let answers: Vec<Vec<bool>> = answers.collect();
        let of = answers.first().map_or(0, Vec::len);
        if answers.iter().any(|answers| answers.len() != of) {
            bail!(
                "the seeds have different numbers of instances to count; join the conditions by `and` instead"
            );
        }
        let counts = answers.iter().map(|answers| answers.iter().filter(|&&holds| holds).count());
        match self {
            Self::Percent(_) => Estimate::new(counts.map(|count| count as f64).collect(), Unit::Share { of }),
            _ => Estimate::new(counts.map(|count| count as f64).collect(), Unit::Count { of }),
        }
    }
}

fn rivals(protocol: &Protocol) -> impl Iterator<Item = &str> {
    let is_new = |label: usize| protocol.groups.as_ref().is_some_and(|groups| groups.new.contains(&label));
    protocol
        .labels
        .iter()
        .enumerate()
        .filter(move |&(at, _)| !is_new(at))
        .map(|(_, label)| label.name.as_str())
}

/// The test works on whole numbers, so that equal differences tie exactly. A mean times the
/// denominator is one.
fn wilcoxon(first: &[f64], second: &[f64], denominator: u64) -> f64 {
    let differences: Vec<f64> =
        first.iter().zip(second).map(|(a, b)| ((a - b) * denominator as f64).round()).collect();
    if differences.iter().any(|difference| difference.is_nan()) {
        return f64::NAN;
    }
    SignedRanks::of(&differences).p
}

/// The mean time on an instance of the whole experiment. `name` is one run of its quickest
/// configuration, and `name.all` is all runs of all its configurations. `bound` is the best bound.
fn seconds(text: &str, evidence: &Evidence<'_>) -> Result<f64> {
    let (name, is_all) = text.strip_suffix(".all").map_or((text, false), |name| (name, true));
    let specs = if name == BOUND { vec![BOUND] } else { terms::specs(name, evidence.protocol)? };
    let times = specs.into_iter().map(|spec| {
        let runs = if is_all || spec == BOUND { 1 } else { evidence.protocol.runs_of_spec(spec) };
        Some(evidence.seconds?.get(spec)? / runs as f64 / evidence.outcomes.instances.len() as f64)
    });
    let times: Vec<f64> =
        times.collect::<Option<_>>().ok_or_else(|| error!("there are no times for {}", quoted(name)))?;
    Ok(if is_all { times.iter().sum() } else { times.into_iter().fold(f64::INFINITY, f64::min) })
}

fn tally<'a>(kind: &str, evidence: &Evidence<'a>) -> Result<&'a LogAgreement> {
    let found = evidence.outcomes.agreement.iter().find(|tally| tally.results == kind);
    found.ok_or_else(|| error!("the outcomes were not compared with {} log rows", quoted(kind)))
}

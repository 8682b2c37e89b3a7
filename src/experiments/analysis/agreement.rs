//! Our outcomes against the authors' logs, row by row.

use std::collections::HashMap;
use std::collections::btree_map::Entry;

use crate::error::{Result, bail};
use crate::experiments::outcomes::{Histogram, LogAgreement, Outcomes, Protocol, short_name};
use crate::wording::{quoted, thousands};

/// Two means agree if they differ by at most this many standard errors plus [`SLACK`] bins. The
/// slack covers samples that show no variance because one result is rare.
pub(crate) const STANDARD_ERRORS: f64 = 4.0;
pub(crate) const SLACK: f64 = 0.05;
const PERCENT_OF_MEANS_REQUIRED: usize = 99;

/// One row of a log.
pub(crate) struct LoggedResult {
    /// The name of the instance, without any folder.
    pub(crate) instance: String,
    /// What the log calls the algorithm.
    pub(crate) logged_as: String,
    /// Our canonical spec for the algorithm, if we have that algorithm.
    pub(crate) spec: Option<String>,
    pub(crate) histogram: Histogram,
}

/// The logs' rows on the manifest's instances and configurations.
pub(crate) struct Logs {
    pub(crate) outcomes: Outcomes,
    pub(crate) comparisons: Vec<LogComparison>,
    pub(crate) left_out: LeftOut,
}

/// Rows of the logs that were not compared.
#[derive(Default)]
pub(crate) struct LeftOut {
    pub(crate) other_algorithms: usize,
    pub(crate) other_instances: usize,
    pub(crate) repeats: usize,
}

pub(crate) struct LogComparison {
    /// A position in the outcomes' instances.
    pub(crate) instance: usize,
    /// A position in the grid's configurations.
    pub(crate) configuration: usize,
    pub(crate) logged_as: String,
    pub(crate) is_randomised: bool,
    pub(crate) logged: f64,
    pub(crate) ours: f64,
    pub(crate) allowed: f64,
}

impl LogComparison {
    pub(crate) fn agrees(&self) -> bool {
        (self.logged - self.ours).abs() <= self.allowed
    }
}

impl Logs {
    /// Logs about the instances of these outcomes, which have no row yet.
    pub(crate) fn about(ours: &Outcomes) -> Self {
        let outcomes = Outcomes { instances: ours.instances.clone(), ..Outcomes::default() };
        Self { outcomes, comparisons: Vec::new(), left_out: LeftOut::default() }
    }

    /// Adds the rows of one log, all of whose instances have this many dimensions.
    pub(crate) fn compare(
        &mut self,
        rows: Vec<LoggedResult>,
        dimensions: usize,
        protocol: &Protocol,
        ours: &Outcomes,
    ) -> Result<()> {
        let by_short_name = instances_by_short_name(ours, dimensions)?;
        let comparisons_before = self.comparisons.len();
        for row in rows {
            // Find our own result for the same instance and algorithm.
            let Some(configuration) = row.spec.as_deref().and_then(|spec| protocol.position_of(spec)) else {
                self.left_out.other_algorithms += 1;
                continue;
            };
            let Some(&instance) = by_short_name.get(row.instance.as_str()) else {
                self.left_out.other_instances += 1;
                continue;
            };
            let key =
                (ours.instances[instance].name.clone(), protocol.configurations[configuration].spec.clone());
            let (own, logged) = (Sample::of(&ours.results[&key]), Sample::of(&row.histogram));
            if logged.runs != own.runs {
                bail!(
                    "the log has {} runs of {}, but the manifest has {}",
                    logged.runs,
                    quoted(&row.logged_as),
                    own.runs
                );
            }

            // Of rows that repeat one another, only the first counts.
            let Entry::Vacant(slot) = self.outcomes.results.entry(key) else {
                self.left_out.repeats += 1;
                continue;
            };
            slot.insert(row.histogram);

            let is_randomised = protocol.configurations[configuration].is_randomised;
            let standard_error = (own.variance_of_mean + logged.variance_of_mean).sqrt();
            self.comparisons.push(LogComparison {
                instance,
                configuration,
                logged_as: row.logged_as,
                is_randomised,
                logged: logged.mean,
                ours: own.mean,
                allowed: if is_randomised { STANDARD_ERRORS * standard_error + SLACK } else { 0.0 },
            });
        }

        if self.comparisons.len() == comparisons_before {
            bail!("no row of this log is about the manifest's instances and algorithms");
        }
        Ok(())
    }

    /// The tally of the deterministic rows, and then that of the randomised ones.
    pub(crate) fn tallies(&self) -> Vec<LogAgreement> {
        let tally = |(results, is_randomised): (&str, bool)| {
            let rows = self.comparisons.iter().filter(|row| row.is_randomised == is_randomised);
            LogAgreement {
                results: results.to_owned(),
                logged: rows.clone().count(),
                agreeing: rows.filter(|row| row.agrees()).count(),
            }
        };
        [("deterministic", false), ("randomised", true)].map(tally).into()
    }
}

/// The positions of the instances that have this many dimensions, by the names that a log uses for them.
fn instances_by_short_name(outcomes: &Outcomes, dimensions: usize) -> Result<HashMap<&str, usize>> {
    let mut positions: HashMap<&str, usize> = HashMap::new();
    for (position, facts) in
        outcomes.instances.iter().enumerate().filter(|(_, facts)| facts.dimensions == dimensions)
    {
        let name = short_name(&facts.name);
        if positions.insert(name, position).is_some() {
            bail!("two {dimensions}-D instances are called {}, so the log is ambiguous", quoted(name));
        }
    }
    Ok(positions)
}

/// Whether all deterministic rows, and nearly all means, agree.
pub(crate) fn is_replicated(tallies: &[LogAgreement]) -> bool {
    matches!(tallies, [results, means] if results.agreeing == results.logged && 100 * means.agreeing >= PERCENT_OF_MEANS_REQUIRED * means.logged)
}

/// A sentence on how well the outcomes agree with the logs, or `None` if they were not compared.
pub(crate) fn verdict(tallies: &[LogAgreement]) -> Option<String> {
    let [results, means] = tallies else { return None };
    let [results, means] =
        [results, means].map(|it| format!("{} of {}", thousands(it.agreeing), thousands(it.logged)));
    Some(format!(
        "{results} deterministic log rows match exactly, and {means} logged means agree within {STANDARD_ERRORS} \
         standard errors + {SLACK} bins."
    ))
}

struct Sample {
    runs: u64,
    mean: f64,
    variance_of_mean: f64,
}

impl Sample {
    fn of(histogram: &Histogram) -> Self {
        let moment = |power: u32| {
            histogram
                .iter()
                .map(|(&bins, &runs)| u128::from(bins).pow(power) * u128::from(runs))
                .sum::<u128>()
        };
        let (runs, sum, squares) = (moment(0), moment(1), moment(2));
        let variance_of_mean = (runs * squares - sum * sum) as f64 / (runs * runs * (runs - 1).max(1)) as f64;
        Self { runs: runs as u64, mean: sum as f64 / runs as f64, variance_of_mean }
    }
}

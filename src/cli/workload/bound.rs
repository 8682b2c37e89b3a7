use clap::Args;
use serde::Serialize;
use serde_json::value::RawValue;

use super::answer::Measure;
use super::certificate::CertificateOutput;
use super::options::TextOrJson;
use super::problem_input::ProblemInput;
use crate::cli::terminal;
use crate::cli::terminal::Align::{Left, Right};
use crate::formats::Workload;
use crate::packing::solver::ProblemBounds;
use crate::wording::{counted, thousands};
use crate::{Bounds, Cancellation, Error, Result};

const JSON_VERSION: u32 = 1;

/// Prove how many bins an instance needs at least, or what they must cost
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack bound class2.vbp --certificate proof.json
  vecpack bound vms.csv --capacity cpu=64,memory=256Gi --effort 60000 --format json
  vecpack bound vms.csv --bins prices.csv")]
pub(in crate::cli) struct Arguments {
    /// The limit on the work for the pattern LP. 1000 takes about a second, and 0 leaves the LP out
    #[arg(long, value_name = "N", default_value_t = 5000)]
    effort: u32,
    /// What to print
    #[arg(long, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    certificate: CertificateOutput,
    #[command(flatten)]
    input: ProblemInput,
}

#[derive(Serialize)]
struct FleetBounds<'a> {
    version: u32,
    lower_bound: usize,
    /// An exact decimal, which a float could not hold.
    cost_bound: Box<RawValue>,
    unplaced_bound: usize,
    notes: &'a [String],
}

impl Arguments {
    pub(in crate::cli) fn run(self) -> Result<()> {
        let (workload, _) = self.input.read(&self.certificate.path)?;
        let wants_certificate = self.certificate.path.is_some();
        let proved =
            ProblemBounds::prove((&workload).into(), self.effort, wants_certificate, &Cancellation::new())?;
        match &proved.of_identical_bins {
            Some(bounds) => self.print(proved.bins, bounds, workload.notes())?,
            None => self.print_for_fleet(&proved, &workload)?,
        }

        self.certificate.write(proved.certificate.as_ref())?;
        match proved.unplaced {
            0 => Ok(()),
            items => Err(Error::failed_check(format!(
                "every packing leaves out at least {}",
                counted(items, "item")
            ))),
        }
    }

    fn print_for_fleet(&self, proved: &ProblemBounds, workload: &Workload) -> Result<()> {
        let ProblemBounds { bins, cost, unplaced, .. } = *proved;
        match self.format {
            TextOrJson::Json => {
                let cost_bound = RawValue::from_string(workload.cost_as_text(cost)).map_err(Error::new)?;
                let fields = FleetBounds {
                    version: JSON_VERSION,
                    lower_bound: bins,
                    cost_bound,
                    unplaced_bound: unplaced,
                    notes: workload.notes(),
                };
                terminal::print(serde_json::to_string(&fields).map_err(Error::new)?)
            }
            TextOrJson::Text => {
                let rows = [
                    workload
                        .has_costs()
                        .then(|| ("Lower bound on the cost", Measure::of(workload).number(cost))),
                    Some(("Lower bound on the bins", thousands(bins))),
                    (unplaced > 0).then(|| ("Lower bound on the unplaced items", thousands(unplaced))),
                ];
                let rows: Vec<Vec<String>> =
                    rows.into_iter().flatten().map(|(title, it)| vec![title.to_owned(), it]).collect();
                terminal::emit(None, |out| terminal::write_columns(out, &[Left, Right], &rows))
            }
        }
    }

    fn print(&self, bins: usize, bounds: &Bounds, notes: &[String]) -> Result<()> {
        const TITLES: [&str; 6] = [
            "Lower bound",
            "  Volume (the paper's)",
            "  Martello and Toth",
            "  Dual feasible functions",
            "  Conflicting items",
            "  Pattern LP",
        ];
        let methods = [("lower_bound", Some(bins))].into_iter().chain(bounds.by_method());
        match self.format {
            TextOrJson::Json => {
                let fields = methods.map(|(key, bound)| (key.to_owned(), bound.into()));
                let others =
                    [("version".to_owned(), JSON_VERSION.into()), ("notes".to_owned(), notes.into())];
                terminal::print(serde_json::Value::Object(fields.chain(others).collect()))
            }
            TextOrJson::Text => {
                let rows = methods.zip(TITLES).map(|((_, bound), title)| {
                    vec![title.to_owned(), bound.map_or_else(|| "no higher".to_owned(), thousands)]
                });
                let rows: Vec<Vec<String>> = rows.collect();
                terminal::emit(None, |out| terminal::write_columns(out, &[Left, Right], &rows))
            }
        }
    }
}

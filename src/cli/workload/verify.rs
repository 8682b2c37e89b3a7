use std::path::PathBuf;

use clap::Args;

use super::answer::{Measure, unchecked_lines};
use super::options::TextOrJson;
use super::problem_input::ProblemInput;
use crate::cli::terminal;
use crate::error::{ErrorKind, Result};
use crate::formats::syntax::text;
use crate::formats::{ReadOptions, Workload, looks_like_certificate, parse_certificate, parse_packing};
use crate::packing::certificate::{DEFAULT_EFFORT, verify_with_effort};
use crate::packing::problem::{Certificate, Problem};
use crate::wording::counted;

const JSON_VERSION: u32 = 1;

/// Check a packing or a certificate against its instance. If it is invalid, name the first flaw and exit with 1
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack verify vms.csv placement.csv --capacity cpu=64,memory=256Gi
  vecpack verify vms.csv placement.csv --bins prices.csv --apart-column service
  vecpack pack big.vbp --format json | vecpack verify big.vbp -
  vecpack pack hard.vbp --certificate proof.json && vecpack verify hard.vbp proof.json")]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    input: ProblemInput,
    /// A certificate, or a packing: the JSON or CSV of `vecpack pack`, a table with a `host` or `node` column, or a
    /// solution of Vectorpack. Use - for standard input
    packing: PathBuf,
    /// The limit on the work for checking a certificate. 1000 takes about a second
    #[arg(long, value_name = "N", default_value_t = DEFAULT_EFFORT)]
    effort: u32,
    /// What to print
    #[arg(long, default_value = "text")]
    format: TextOrJson,
}

impl Arguments {
    pub(in crate::cli) fn run(self) -> Result<()> {
        self.input.check_standard_input(Some(&self.packing))?;
        let (mut workload, options) = self.input.read(None)?;
        let bytes = text::read_bytes(&self.packing)?;
        let finding = match looks_like_certificate(&bytes) {
            true => self.check_certificate(&bytes, &mut workload, &options),
            false => check_packing(&bytes, &workload, &options),
        };
        let finding = finding.map_err(|error| error.in_file(text::display(&self.packing)));
        match self.format {
            TextOrJson::Text => {
                terminal::print(format!("valid: {}", finding?))?;
                unchecked_lines(&workload)
                    .try_for_each(|line| terminal::print(format!("Not checked: {line}")))
            }
            TextOrJson::Json => print_json(finding, &workload),
        }
    }

    /// The pods without their rules, if the certificate was made for those. It then says nothing about `workload`.
    fn read_again_for(
        &self,
        certificate: &Certificate,
        workload: &Workload,
        options: &ReadOptions,
    ) -> Option<Workload> {
        let is_its_own = |workload: &Workload| {
            let problem = Problem::from(workload);
            certificate.digest == problem.digest()
                || certificate.digest == problem.without_optional_rules().digest()
        };
        if !workload.is_of_pods() || is_its_own(workload) {
            return None;
        }
        self.input.read_with(&options.clone().ignore_pod_rules(true)).ok().filter(is_its_own)
    }

    fn check_certificate(
        &self,
        bytes: &[u8],
        workload: &mut Workload,
        options: &ReadOptions,
    ) -> Result<String> {
        let certificate = parse_certificate(bytes)?;
        let mut scope = "";
        if let Some(requests_alone) = self.read_again_for(&certificate, workload, options) {
            *workload = requests_alone;
            scope = "for the requests alone, as --ignore-pod-rules reads them, ";
        }
        let workload: &Workload = workload;
        let _spinner = terminal::spinner("checking");
        verify_with_effort(&Problem::from(workload), &certificate, self.effort)?;

        let (measure, bound) = (Measure::of(workload), certificate.cost_bound());
        let claim = match workload.has_costs() {
            true => format!("costs at least {}", measure.number(bound)),
            false => format!("has at least {}", measure.named(bound)),
        };
        let packings = match certificate.excused_items() {
            0 => "every packing".to_owned(),
            items => format!("every packing that leaves out at most {}", counted(items, "item")),
        };
        let shortage = match certificate.unplaced_bound() {
            0 => String::new(),
            items => format!("no packing leaves out fewer than {}, and ", counted(items, "item")),
        };
        Ok(format!("{scope}{shortage}{packings} {claim}, by {}", certificate.method()))
    }
}

/// A failed check is an answer too, but bad input is none.
fn print_json(finding: Result<String>, workload: &Workload) -> Result<()> {
    let text = match &finding {
        Ok(text) => text.clone(),
        Err(error) if error.kind() == ErrorKind::FailedCheck => error.to_string(),
        Err(_) => return finding.map(drop),
    };
    let answer = serde_json::json!({
        "version": JSON_VERSION,
        "valid": finding.is_ok(),
        "finding": text,
        "unchecked": workload.unchecked(),
        "notes": workload.notes(),
    });
    terminal::print(format!("{answer:#}"))?;
    finding.map(drop)
}

fn check_packing(bytes: &[u8], workload: &Workload, options: &ReadOptions) -> Result<String> {
    let packing = parse_packing(bytes, workload, options)?;
    workload.check_all_placed(&packing)?;
    let cost = workload
        .has_costs()
        .then(|| format!(", at a cost of {}", Measure::of(workload).number(packing.cost())));
    let (items, bins) = (counted(workload.instance().len(), "item"), counted(packing.bin_count(), "bin"));
    Ok(format!("{items} in {bins}{}", cost.unwrap_or_default()))
}

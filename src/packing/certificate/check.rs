//! Checking one certificate against one instance.

use super::{fleet, identical_bins};
use crate::error::{Error, Result};
use crate::packing::problem::{Certificate, Problem, Proof};
use crate::wording::{counted, thousands};

/// Checking dual values means solving a knapsack problem, which a made-up certificate could make endless. So the
/// checker gives up after about ten minutes' worth of steps.
pub(crate) const DEFAULT_EFFORT: u32 = 600_000;
/// About this many steps take a millisecond.
const STEPS_PER_EFFORT: u64 = 300_000;

/// Checks that a certificate belongs to an instance or a [`Problem`], and that it proves its lower bound. It does
/// not rely on the solver.
///
/// [`Certificate`] has an example.
///
/// # Errors
/// It fails with [`ErrorKind::FailedCheck`](crate::ErrorKind::FailedCheck), and names the flaw, if the certificate
/// is for another instance or does not prove its bound. It also fails if it has no verdict after about ten minutes.
pub fn verify_certificate<'a>(problem: impl Into<Problem<'a>>, certificate: &Certificate) -> Result<()> {
    verify_with_effort(&problem.into(), certificate, DEFAULT_EFFORT)
}

/// One unit of `effort` takes about a millisecond.
pub(crate) fn verify_with_effort(
    problem: &Problem<'_>,
    certificate: &Certificate,
    effort: u32,
) -> Result<()> {
    // Rules can only call for more bins, so a proof about the items alone holds with them too.
    let is_about_items = !matches!(*certificate.proof, Proof::Fleet(_));
    let problem = &if is_about_items { problem.clone().without_optional_rules() } else { problem.clone() };
    if certificate.digest != problem.digest() {
        let others = if problem.fleet().is_some() { ", or for other bins or rules" } else { "" };
        return Err(Error::failed_check(format!("the certificate is for another instance{others}")));
    }
    problem.check_rules()?;

    let (instance, steps_left) = (problem.instance(), &mut (u64::from(effort) * STEPS_PER_EFFORT));
    let proved: u128 = match (problem.fleet(), &*certificate.proof) {
        (Some(fleet), Proof::Fleet(proof)) => fleet::check(instance, fleet, proof, steps_left),
        (Some(_), _) => {
            Err("the proof is about identical bins, but the problem has bin types or rules".to_owned())
        }
        (None, proof) => identical_bins::bound(instance, proof, steps_left),
    }
    .map_err(Error::failed_check)?;

    if proved < certificate.lower_bound as u128 {
        let claim = counted(certificate.lower_bound, "bin");
        return Err(Error::failed_check(format!(
            "the certificate claims {claim}, but proves only {}",
            thousands(proved)
        )));
    }
    Ok(())
}

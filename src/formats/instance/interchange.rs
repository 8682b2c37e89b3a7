//! An instance as VPSolver and Vectorpack can read it.
//!
//! Both keep numbers in 32 bits, and Vectorpack ignores the column of copies in a `.vbp` file.

use num_integer::Integer;

use crate::formats::Workload;
use crate::wording::{quoted, thousands};
use crate::{Instance, Result};

const LARGEST: u64 = i32::MAX as u64;

/// An instance that has been made ready for other programs.
pub(crate) struct ForOtherPrograms {
    /// Its notes say which dimensions were divided, and where that was not enough.
    pub(crate) workload: Workload,
    /// The first of those notes that says that a dimension is still too large.
    pub(crate) warning: Option<String>,
}

impl Workload {
    /// The same items in the same order, which have exactly the same packings. A dimension whose numbers are
    /// too large is divided by their greatest common divisor.
    pub(crate) fn for_other_programs(&self, keep_copies: bool) -> Result<ForOtherPrograms> {
        let (instance, mut notes): (&Instance, Vec<String>) = (&self.instance, Vec::new());
        let mut warning: Option<String> = None;

        // Dividing a resource by its greatest common divisor changes no packing, and may bring it into 32 bits.
        let mut divisors: Vec<u64> = vec![1; instance.dimensions()];
        for (at, &capacity) in instance.capacities().iter().enumerate().filter(|&(_, &it)| it > LARGEST) {
            divisors[at] = instance.items().fold(capacity, |divisor, item| divisor.gcd(&item[at]));
            let (name, reduced) = (quoted(&self.resources[at].name), capacity / divisors[at]);
            notes.push(match reduced {
                ..=LARGEST => {
                    format!("{name} is written in units of {}, to fit into 32 bits", thousands(divisors[at]))
                }
                _ => format!(
                    "{name} needs numbers up to {}, but VPSolver and Vectorpack read only 32 bits and would \
                     misread them; round its demands to a coarser unit",
                    thousands(reduced)
                ),
            });
            if reduced > LARGEST && warning.is_none() {
                warning = notes.last().cloned();
            }
        }

        let divided =
            |numbers: &[u64]| numbers.iter().zip(divisors.iter().cycle()).map(|(it, by)| it / by).collect();
        let mut workload =
            Self::from(Instance::from_flat(divided(instance.capacities()), divided(instance.demands()))?);
        workload.notes = notes;
        if keep_copies {
            workload.row_ends.clone_from(&self.row_ends);
        }
        Ok(ForOtherPrograms { workload, warning })
    }
}

/// Whether other programs can read this capacity as it is.
pub(crate) fn fits_other_programs(capacity: u64) -> bool {
    capacity <= LARGEST
}

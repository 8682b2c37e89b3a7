//! Whether the sides of an exhibit have equal chances.

use super::caveat::{Caveat, Tries};
use super::input::ExhibitInput;
use super::sides::Side;
use crate::experiments::manifest::{Budget, ConfigurationChoice, Rivals};
use crate::experiments::outcomes::{Group, Judge};
use crate::wording::counted;

impl ExhibitInput<'_> {
    /// All that the reader must be told: what is missing, and whether the comparison is lopsided.
    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        let lopsidedness = if self.selected.is_empty() { None } else { self.lopsidedness() };
        self.omissions.iter().cloned().chain(lopsidedness).collect()
    }

    /// Sides with an equal budget are not called lopsided, but the reader must know that they had one.
    pub(crate) fn note_on_budget(&self) -> Option<String> {
        let budget = match self.manifest.budget.filter(|_| self.rivals != Rivals::None)? {
            Budget::Runs(runs) => counted(runs, "run"),
            Budget::Time(time) => format!("{time:?}"),
        };
        Some(format!(
            "Each algorithm has a budget of {budget} on each instance, but a deterministic one runs only once."
        ))
    }

    fn lopsidedness(&self) -> Option<Caveat> {
        let tries = |sides: Vec<Side>| -> Vec<Tries> {
            sides.into_iter().map(|side| Tries { count: self.tries(&side), name: side.name }).collect()
        };
        let (rows, against): (Vec<Tries>, Vec<Tries>) = match self.rivals {
            Rivals::None => return None,
            Rivals::Rows | Rivals::MeansOfRows => {
                (tries(self.sides(&self.labels())), tries(self.sides(&self.against)))
            }
            Rivals::SingleRuns => (tries(self.sides_of_single_runs()), Vec::new()),
            Rivals::Groups => {
                let of_group = |group: Group, name: &str| {
                    let sides =
                        self.sides_by(ConfigurationChoice::BestPerInstance, self.categories().of(group));
                    Tries { name: name.to_owned(), count: sides.iter().map(|side| self.tries(side)).sum() }
                };
                let older = vec![of_group(Group::Ffd, "FFD"), of_group(Group::Geometric, "GH")];
                (vec![of_group(Group::New, "the new group")], older)
            }
        };

        // Each row meets each of `against`, or else each later row.
        let pairs = rows.iter().enumerate().flat_map(|(at, first)| {
            let rivals =
                if against.is_empty() && self.against.is_empty() { &rows[at + 1..] } else { &against[..] };
            rivals
                .iter()
                .map(move |second| if first.count > second.count { [first, second] } else { [second, first] })
        });
        let uneven = pairs.filter(|[more, fewer]| more.count > fewer.count && fewer.count > 0);
        let ratio = |[more, fewer]: &[&Tries; 2]| more.count as f64 / fewer.count as f64;
        let [more, fewer] = uneven.clone().min_by(|a, b| ratio(b).total_cmp(&ratio(a)))?;
        Some(Caveat::Lopsided { more: more.clone(), fewer: fewer.clone(), other_pairs: uneven.count() - 1 })
    }

    /// The number of results of which a side takes the best on each instance.
    fn tries(&self, side: &Side) -> u64 {
        let protocol = self.protocol();
        let is_by_best = self.judge == Judge::Best;
        let own = side
            .configurations
            .iter()
            .map(|&at| if is_by_best { protocol.configurations[at].runs } else { 1 });
        // The budget goes to a whole label, however that divides it. Under tuning, it goes to each configuration.
        let has_one_budget = match self.manifest.written.tuning {
            Some(_) => side.configurations.len() == 1,
            None => side.configurations == protocol.labels[side.label].configurations,
        };
        match self.manifest.budget.filter(|_| has_one_budget) {
            Some(Budget::Runs(runs)) if is_by_best => runs,
            Some(Budget::Time(_)) => own.fold(1, u64::max),
            _ => own.sum(),
        }
    }
}

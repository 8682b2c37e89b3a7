//! Choosing how to branch on a fractional mix.
//!
//! Branching on the bins of one class achieves little, because the LP turns to a similar class. So a branch counts
//! all bins that are at least so dear, or that have at least so much of a resource. If all these counts are whole,
//! so is the mix.

use std::sync::Arc;

use super::bound::Limit;
use super::model::Model;

/// A count this close to a whole number is taken for it.
const PRECISION: f64 = 0.01;
/// The resources whose sizes give orders of the classes, beside the cost.
const MOST_RESOURCES: usize = 4;

#[derive(Clone)]
pub(super) struct Branch {
    pub(super) classes: Arc<[u32]>,
    /// Their bins in the mix.
    pub(super) bins: f64,
    /// A guess at what it costs to round that number.
    pub(super) impact: f64,
}

impl Branch {
    /// The limit that rounds down, and the one that rounds up.
    pub(super) fn limits(&self) -> [Limit; 2] {
        [true, false].map(|is_upper| Limit {
            classes: self.classes.clone(),
            is_upper,
            bins: self.bins as u32 + u32::from(!is_upper),
        })
    }
}

/// The branches that cut off a mix, with the highest impact first. There is none if the mix is whole.
pub(super) fn candidates(model: &Model, mix: &[f64]) -> Vec<Branch> {
    let typical_cost = model.typical_cost();
    let mut measures: Vec<Vec<f64>> = vec![model.classes.iter().map(|class| class.cost as f64).collect()];

    // A resource is measured by what its share of a mean bin costs.
    for at in 0..model.dimensions().min(MOST_RESOURCES) {
        let rooms = model.classes.iter().map(|class| class.room[at] as f64);
        let mean = (rooms.clone().sum::<f64>() / model.classes.len() as f64).max(1.0);
        measures.push(rooms.map(|room| room / mean * typical_cost / model.dimensions() as f64).collect());
    }

    let mut branches: Vec<Branch> = Vec::new();
    for measure in measures {
        let mut order: Vec<u32> = model.classes_in_stock().collect();
        order.sort_by(|&a, &b| measure[b as usize].total_cmp(&measure[a as usize]));

        // Between two classes that are in use, the cut goes where the measure falls the most.
        let used: Vec<usize> = (0..order.len()).filter(|&rank| mix[order[rank] as usize] > 0.0).collect();
        let measure_at = |rank: usize| order.get(rank).map_or(0.0, |&class| measure[class as usize]);
        let mut bins: f64 = 0.0;
        for (&rank, next) in used.iter().zip(used.iter().copied().skip(1).chain([order.len()])) {
            bins += mix[order[rank] as usize];
            let distance = (bins - bins.round()).abs();
            let falls = (rank..next).map(|last| (measure_at(last) - measure_at(last + 1), last));
            if let Some((fall, last)) =
                falls.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| distance > PRECISION)
            {
                let mut classes = order[..=last].to_vec();
                classes.sort_unstable();
                branches.push(Branch {
                    classes: classes.into(),
                    bins,
                    impact: distance * (fall + 1e-3 * typical_cost),
                });
            }
        }
    }
    branches.sort_by(|a, b| b.impact.total_cmp(&a.impact));
    branches
}

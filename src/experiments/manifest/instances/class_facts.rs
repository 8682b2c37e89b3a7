//! The definition of a generated class in words and numbers, for the table of classes.

use super::classes::{Class, Rule};
use super::{Bad, Correlated, Uniform};
use crate::error::Result;
use crate::experiments::manifest::yaml::ranges::Ends;
use crate::wording::listed;

const FIRST_DEMAND: &str = "First demand x";
const SECOND_DEMAND: &str = "Second demand";

impl Class {
    /// The heading of the one fact that is in words.
    pub(crate) const DEMANDS: &str = "Demands";

    /// The numbers in one of the [`facts`](Self::facts) that is a range, and so is not one number.
    pub(crate) fn range_facts(&self, heading: &str) -> Vec<(&'static str, i64)> {
        match (&self.rule, heading) {
            (Rule::Correlated(rule), FIRST_DEMAND) => {
                vec![("from", rule.first.0[0] as i64), ("to", rule.first.0[1] as i64)]
            }
            (&Rule::Correlated(Correlated { slope, offset: Ends(offset), .. }), SECOND_DEMAND) => {
                vec![("slope", slope), ("offset from", offset[0]), ("offset to", offset[1])]
            }
            _ => Vec::new(),
        }
    }

    /// The class's definition, as headings and values for a table.
    pub(crate) fn facts(&self) -> Result<Vec<(&'static str, String)>> {
        let generator = self.generator(self.dimensions[0], self.items[0])?;
        let capacity = match &self.rule {
            Rule::Random(capacities, _) | Rule::Triplets(capacities) => listed(capacities),
            _ => generator.capacity().to_string(),
        };
        let mut facts = vec![("Capacity", capacity)];

        match self.rule {
            Rule::Uniform(Uniform { demand: Ends([low, high]), .. }) => {
                facts.extend([("Smallest demand", low.to_string()), ("Largest demand", high.to_string())]);
            }
            Rule::Correlated(Correlated {
                first: Ends([low, high]), slope, offset: Ends(offset), ..
            }) => {
                // The second demand lies between two parallel lines, which are written as the paper does.
                let line = |offset: i64| match slope {
                    1 => format!("x {} {}", if offset < 0 { '−' } else { '+' }, offset.unsigned_abs()),
                    -1 => format!("{offset} − x"),
                    _ => format!("{offset} + {slope}x"),
                };
                facts.push((FIRST_DEMAND, format!("{low} to {high}")));
                facts.push((SECOND_DEMAND, format!("{} to {}", line(offset[0]), line(offset[1]))));
            }
            Rule::KnownOptimum(rule) => facts.push(("Optimum", rule.bins.to_string())),
            Rule::Random(_, ref classes) => {
                let described = classes.iter().map(|(class, weight)| match classes.len() {
                    1 => class.to_string(),
                    _ => format!("{weight} × ({class})"),
                });
                facts.push((Self::DEMANDS, described.collect::<Vec<String>>().join(" + ")));
            }
            Rule::Triplets(_) => facts.push((Self::DEMANDS, "triplets that fill their bins".to_owned())),
            Rule::Bad(bad) => {
                // The ratio is the one that the construction's source states, not one that we measured.
                let (bins, numerator, denominator) = match bad {
                    Bad::Example1 { bins } => (bins, 4, 3),
                    Bad::Example2 { bins, .. } => (bins, 3, 2),
                    Bad::Family { bins, dimensions, k } => (bins, (k - 1) * dimensions, k),
                };
                facts.push(("Dimensions", generator.dimensions().to_string()));
                facts.push(("Optimum", bins.to_string()));
                facts.push(("Stated ratio of FFD", format!("{:.2}", numerator as f64 / denominator as f64)));
            }
        }
        Ok(facts)
    }
}

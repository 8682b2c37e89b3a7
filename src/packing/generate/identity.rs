//! The text that stands for a generator in the hash of an experiment.
//!
//! Stored outcomes are checked by that hash, so the text of a generator that has been released must never change. It
//! is written out here, so that it follows no name in the source. A new family or parameter adds to it.

use super::bad::Bad;
use super::copula::Correlation;
use super::correlated::Correlated;
use super::distribution::{Continuous, Distribution, Shape};
use super::generator::{Family, Generator};
use super::known_optimum::KnownOptimum;
use super::mixture::{ItemClass, Mixture};
use super::sample::Sample;
use super::triplets::Triplets;
use super::uniform::Uniform;

impl Generator {
    pub(crate) fn identity(&self) -> String {
        let (name, parameters): (&str, String) = match &self.family {
            Family::Uniform(Uniform { demand, items }) => {
                ("Uniform", format!(" {{ demand: {demand:?}, items: {items} }}"))
            }
            Family::Correlated(Correlated { first, slope, offset, items }) => (
                "Correlated",
                format!(" {{ first: {first:?}, slope: {slope}, offset: {offset:?}, items: {items} }}"),
            ),
            Family::KnownOptimum(KnownOptimum { bins }) => ("KnownOptimum", format!(" {{ bins: {bins} }}")),
            Family::Bad(Bad { bins, first_type, copies }) => {
                ("Bad", format!(" {{ bins: {bins}, first_type: {first_type:?}, copies: {copies} }}"))
            }
            Family::Mixture(Mixture { capacities, classes, items }) => {
                let classes = classes.iter().map(of_class).collect::<Vec<String>>().join(", ");
                (
                    "Mixture",
                    format!(" {{ capacities: {capacities:?}, classes: [{classes}], items: {items} }}"),
                )
            }
            Family::Triplets(Triplets { capacities, bins }) => {
                ("Triplets", format!(" {{ capacities: {capacities:?}, bins: {bins} }}"))
            }
            Family::Sample(Sample { population: _, digest, items, with_replacement }) => {
                ("Sample", format!("({digest:?}, {items}, {with_replacement})"))
            }
        };
        let (capacity, dimensions) = (self.capacity(), self.dimensions());
        format!(
            "Generator {{ capacity: {capacity}, dimensions: {dimensions}, family: {name}({name}{parameters}) }}"
        )
    }
}

fn of_class(ItemClass { demands, correlation, copies, weight }: &ItemClass) -> String {
    let demands = demands.iter().map(of_distribution).collect::<Vec<String>>().join(", ");
    let correlation = match correlation {
        None => "None".to_owned(),
        Some(Correlation::Equal(correlation)) => format!("Some(Equal({correlation:?}))"),
        Some(Correlation::Matrix(rows)) => format!("Some(Matrix({rows:?}))"),
    };
    format!(
        "ItemClass {{ demands: [{demands}], correlation: {correlation}, copies: {copies:?}, weight: {weight:?} }}"
    )
}

fn of_distribution(Distribution { shape, range }: &Distribution) -> String {
    let shape = match shape {
        Shape::Uniform => "Uniform".to_owned(),
        Shape::Continuous(Continuous::Normal { mean, deviation }) => {
            format!("Continuous(Normal {{ mean: {mean:?}, deviation: {deviation:?} }})")
        }
        Shape::Continuous(Continuous::Exponential { mean }) => {
            format!("Continuous(Exponential {{ mean: {mean:?} }})")
        }
        Shape::Continuous(Continuous::Weibull { shape, scale }) => format!("Weibull({shape:?}, {scale:?})"),
        Shape::Zipf { exponent } => format!("Zipf {{ exponent: {exponent:?} }}"),
        Shape::Sizes(sizes) => format!("Sizes({sizes:?})"),
    };
    format!("Distribution {{ shape: {shape}, range: {range:?} }}")
}

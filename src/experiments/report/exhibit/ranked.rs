//! The contenders of an exhibit, ranked against each other on its instances.

use super::contenders::{Contender, Field};
use super::input::ExhibitInput;
use crate::error::{Result, bail};
use crate::experiments::analysis::statistics::ranks::Ranking;

pub(crate) struct RankedField<'a> {
    pub(crate) contenders: Vec<Contender>,
    pub(crate) explanation: String,
    field: Field<'a>,
}

impl<'a> RankedField<'a> {
    pub(crate) fn new(input: &'a ExhibitInput<'a>) -> Result<Self> {
        let field = Field::new(input);
        let contenders = field.contenders(&input.labels());
        if contenders.len() < 2 {
            bail!("this kind needs two or more algorithms to rank; name another under `rows`");
        }
        let ranks =
            "The fewest bins have rank 1, and equal results share the mean of their ranks.".to_owned();
        let sentences: Vec<String> =
            [input.explanation_of_sides(), ranks].into_iter().chain(field.note_on_copies()).collect();
        Ok(Self { explanation: sentences.join(" "), contenders, field })
    }

    pub(crate) fn on(&self, instances: &[usize]) -> Ranking {
        // The sums over the copies of an instance rank as their means do.
        let results = |copies: &Vec<usize>| -> Vec<i64> {
            self.contenders.iter().map(|it| copies.iter().map(|&at| it.bins[at]).sum()).collect()
        };
        Ranking::of(&self.field.distinct(instances).iter().map(results).collect::<Vec<Vec<i64>>>())
    }
}

/// A p-value, of which the smallest are beyond floating point. It keeps three decimals at least, as fewer would
/// hide on which side of 0.05 it lies.
pub(crate) fn p_text(p: f64, input: &ExhibitInput<'_>) -> String {
    match p {
        ..1e-300 => "< 1e-300".to_owned(),
        ..0.001 => format!("{p:.2e}"),
        _ => format!("{p:.0$}", input.decimals(4).max(3)),
    }
}

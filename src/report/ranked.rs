//! The contenders of an exhibit, ranked against each other on its instances.

use std::collections::HashMap;

use super::contenders::{Contender, Field, lopsidedness};
use super::input::ExhibitInput;
use crate::analysis::ranks::Ranking;
use crate::error::{Result, bail};

pub(super) struct RankedField {
    pub(super) contenders: Vec<Contender>,
    pub(super) explanation: String,
    pub(super) warning: Option<String>,
    /// For each selected instance, its position in a contender's bins.
    position_of: HashMap<usize, usize>,
}

impl RankedField {
    /// Returns `None` if failures of external programs leave nobody to compare with.
    pub(super) fn new(input: &ExhibitInput<'_>) -> Result<Option<Self>> {
        let field = Field::new(input)?;
        let contenders = field.contenders(&input.labels());
        match contenders.len() {
            2.. => {}
            _ if !input.analysis.unusable_specs.is_empty() => return Ok(None),
            _ => bail!("this kind needs two or more algorithms to rank; name another under `rows`"),
        }
        Ok(Some(Self {
            explanation: format!(
                "{} The fewest bins have rank 1, and equal results share the mean of their ranks.",
                field.explanation()
            ),
            warning: lopsidedness(contenders[1..].iter().map(|other| [&contenders[0], other])),
            contenders,
            position_of: input.selected.iter().copied().zip(0..).collect(),
        }))
    }

    pub(super) fn on(&self, instances: &[usize]) -> Ranking {
        let results =
            |instance: &usize| self.contenders.iter().map(|it| it.bins[self.position_of[instance]]).collect();
        Ranking::of(&instances.iter().map(results).collect::<Vec<Vec<i64>>>())
    }
}

/// A p-value, of which the smallest are beyond floating point.
pub(super) fn p_text(p: f64) -> String {
    match p {
        ..1e-300 => "< 1e-300".to_owned(),
        ..0.001 => format!("{p:.2e}"),
        _ => format!("{p:.4}"),
    }
}

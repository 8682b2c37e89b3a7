//! Correlated draws from any distributions, by a Gaussian copula.
//!
//! Correlated normal values are turned into fractions between 0 and 1, and each dimension takes the quantile of its own
//! distribution at its fraction. So a correlation changes which demands go together, but not how often each comes up.

use std::f64::consts::{PI, TAU};

use super::distribution::standard_normal_below;
use crate::error::{Result, bail};
use crate::packing::random::Stream;

/// A matrix may miss being a valid one by this much, as it does by rounding if a correlation is 1 or −1.
const TOLERANCE: f64 = 1e-9;

/// Spearman's rank correlations between the dimensions.
#[derive(Debug, Clone)]
pub(super) enum Correlation {
    Equal(f64),
    Matrix(Vec<Vec<f64>>),
}

/// The rows of the lower triangular matrix that turns independent normal values into correlated ones.
pub(super) struct Copula(Vec<Vec<f64>>);

impl Correlation {
    fn between(&self, first: usize, second: usize) -> f64 {
        match self {
            Self::Equal(correlation) => {
                if first == second {
                    1.0
                } else {
                    *correlation
                }
            }
            Self::Matrix(rows) => rows[first][second],
        }
    }

    fn check(&self, dimensions: usize) -> Result<()> {
        if let Self::Matrix(rows) = self
            && (rows.len() != dimensions || rows.iter().any(|row| row.len() != dimensions))
        {
            bail!("the correlation must be one number, or {dimensions} lists of {dimensions} numbers");
        }
        for (first, second) in
            (0..dimensions).flat_map(|first| (0..dimensions).map(move |second| (first, second)))
        {
            let value = self.between(first, second);
            if !(-1.0..=1.0).contains(&value) {
                bail!("a correlation is {value}; expected one from -1 to 1");
            }
            if value != self.between(second, first) || (first == second && value != 1.0) {
                bail!("the matrix of correlations must be symmetric, with 1 on its diagonal");
            }
        }
        Ok(())
    }
}

impl Copula {
    /// Cholesky's decomposition of the correlations that the normal values need.
    pub(super) fn new(correlation: &Correlation, dimensions: usize) -> Result<Self> {
        correlation.check(dimensions)?;
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for first in 0..dimensions {
            let mut row: Vec<f64> = Vec::new();
            for second in 0..=first {
                // Normal values with this correlation have the rank correlation that is asked for.
                let wanted = 2.0 * libm::sin(PI / 6.0 * correlation.between(first, second));
                let other = rows.get(second).unwrap_or(&row);
                let rest = wanted - row.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
                row.push(match other.get(second) {
                    None if rest > TOLERANCE => rest.sqrt(),
                    Some(&diagonal) if diagonal > 0.0 => rest / diagonal,
                    _ if rest.abs() <= TOLERANCE => 0.0,
                    _ => bail!(
                        "{dimensions} dimensions cannot have these correlations all at once; bring them closer to 0"
                    ),
                });
            }
            rows.push(row);
        }
        Ok(Self(rows))
    }

    /// One fraction for each dimension.
    pub(super) fn draw(&self, stream: &mut Stream) -> impl Iterator<Item = f64> {
        // The method of Box and Muller.
        let mut normal =
            || (-2.0 * libm::log(1.0 - stream.fraction())).sqrt() * libm::cos(TAU * stream.fraction());
        let independent: Vec<f64> = self.0.iter().map(|_| normal()).collect();
        self.0
            .iter()
            .map(move |row| standard_normal_below(row.iter().zip(&independent).map(|(a, b)| a * b).sum()))
    }
}

//! How a number varies over an experiment's seeds, for the tables and the figure that show it.

use crate::experiments::analysis::statistics::{
    PREDICTION_LEVEL, least_median_most, mean, prediction_interval, prediction_interval_of_count,
};
use crate::experiments::manifest::Interval;

pub(crate) struct SeedSpread {
    pub(crate) least_median_most: [f64; 3],
    /// The ends of the chosen interval with its centre between them: the median of a range, and the
    /// mean of a prediction interval.
    pub(crate) shown: [f64; 3],
}

/// For each category of a column, given its count under each seed.
pub(crate) fn of_categories(counts: &[Vec<i64>; 5], interval: Interval) -> [SeedSpread; 5] {
    counts.each_ref().map(|own| {
        let samples: Vec<f64> = own.iter().map(|&count| count as f64).collect();
        let range = least_median_most(samples.clone()).unwrap_or_default();
        let predicted = prediction_interval_of_count(&samples, instances(counts) as f64, PREDICTION_LEVEL);
        let shown = match predicted {
            Some([low, high]) if interval == Interval::Prediction => [low, mean(&samples), high],
            _ => range,
        };
        SeedSpread { least_median_most: range, shown }
    })
}

/// The ends of the chosen interval of any other number, rounded as that number is shown.
pub(crate) fn ends(samples: Vec<f64>, interval: Interval, decimals: u32) -> [f64; 2] {
    let predicted =
        prediction_interval(&samples, PREDICTION_LEVEL).filter(|_| interval == Interval::Prediction);
    let [least, _, most] = least_median_most(samples).unwrap_or_default();
    let steps = f64::from(10_u32.pow(decimals));
    predicted.unwrap_or([least, most]).map(|end| (end * steps).round() / steps)
}

/// The instances of a column under one seed.
pub(crate) fn instances(counts: &[Vec<i64>; 5]) -> i64 {
    counts.iter().flatten().sum::<i64>() / counts[0].len().max(1) as i64
}

pub(crate) fn interval_name(interval: Interval) -> String {
    match interval {
        Interval::Range => "Range over the seeds".to_owned(),
        Interval::Prediction => format!("{}% prediction interval", 100.0 * PREDICTION_LEVEL),
    }
}

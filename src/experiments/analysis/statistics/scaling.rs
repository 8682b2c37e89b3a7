//! How time grows with the number of items: a power law, fitted by least squares on the logarithms of both.

use indexmap::IndexMap;

use super::mean;
use crate::experiments::analysis::summary::Analysis;

/// Time is about proportional to the number of items to this power.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Exponent {
    pub(crate) value: f64,
    /// This is `None` if the line has to go through every point.
    pub(crate) standard_error: Option<f64>,
}

impl Analysis<'_> {
    /// The mean time of a run on some instances, or `None` if one of them has no time.
    pub(crate) fn mean_seconds(&self, spec: &str, instances: &[usize]) -> Option<f64> {
        let times =
            instances.iter().map(|&at| self.outcomes.times.seconds(&self.outcomes.instances[at].name, spec));
        Some(mean(&times.collect::<Option<Vec<f64>>>()?))
    }

    /// Returns `None` unless some class has instances of two sizes with the same dimensions.
    pub(crate) fn exponent(&self, spec: &str, instances: &[usize]) -> Option<Exponent> {
        // A slow class that happens to come in the larger sizes must not pass for growth, so each has its own line.
        let mut groups: IndexMap<(&str, usize), Vec<[f64; 2]>> = IndexMap::new();
        for facts in instances.iter().map(|&at| &self.outcomes.instances[at]).filter(|facts| facts.items > 0)
        {
            let point = [facts.items as f64, self.outcomes.times.seconds(&facts.name, spec)?].map(libm::log);
            groups.entry((&facts.class, facts.dimensions)).or_default().push(point);
        }
        common_slope(&groups.into_values().collect::<Vec<Vec<[f64; 2]>>>())
    }
}

/// The slope of parallel lines, one through each group of points.
fn common_slope(groups: &[Vec<[f64; 2]>]) -> Option<Exponent> {
    let centred = groups.iter().flat_map(|points| {
        let centre = [0, 1].map(|axis| mean(&points.iter().map(|point| point[axis]).collect::<Vec<f64>>()));
        points.iter().map(move |[x, y]| [x - centre[0], y - centre[1]])
    });
    let points: Vec<[f64; 2]> = centred.collect();
    if groups.iter().all(|points| points.iter().all(|point| point[0] == points[0][0])) {
        return None;
    }

    let spread: f64 = points.iter().map(|[x, _]| x * x).sum();
    let value = points.iter().map(|[x, y]| x * y).sum::<f64>() / spread;
    let squared_errors: f64 = points.iter().map(|[x, y]| (y - value * x) * (y - value * x)).sum();
    let degrees_of_freedom = points.len() - groups.len() - 1;
    let standard_error =
        (degrees_of_freedom > 0).then(|| (squared_errors / degrees_of_freedom as f64 / spread).sqrt());
    Some(Exponent { value, standard_error })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are those of `scipy.stats.linregress`.
    #[test]
    fn one_group_agrees_with_scipy() {
        let fit = common_slope(&[vec![[1.0, 2.0], [2.0, 4.5], [3.0, 5.5], [4.0, 8.5]]]).unwrap();
        assert!((fit.value - 2.05).abs() < 1e-12);
        assert!((fit.standard_error.unwrap() - 0.259_807_621_135).abs() < 1e-9);
    }

    #[test]
    fn a_slower_class_in_larger_sizes_does_not_raise_the_exponent() {
        let fit = common_slope(&[vec![[1.0, 1.0], [2.0, 2.0]], vec![[5.0, 50.0], [6.0, 51.0]]]).unwrap();
        assert_eq!((fit.value, fit.standard_error), (1.0, Some(0.0)));
        assert!(common_slope(&[vec![[1.0, 1.0], [1.0, 2.0]], vec![[5.0, 50.0]]]).is_none());
    }
}

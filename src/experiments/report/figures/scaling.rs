//! Time against the number of items, on logarithmic axes, where a power law is a straight line.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Result, bail, error};
use crate::experiments::analysis::SelectedColumn;
use crate::experiments::analysis::statistics::mean;
use crate::experiments::report::drawing::curves::{
    Chart, Joining, Naming, Plot, Series, logarithmic, time_ticks,
};
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::text;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;
use crate::experiments::report::exhibit::timing::{self, Timed};
use crate::wording::thousands;

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let (by_clock, configurations): (Vec<Timed<'_>>, Vec<Timed<'_>>) =
        timing::configurations(input)?.into_iter().partition(|it| it.goes_by_clock);
    if configurations.is_empty() && !by_clock.is_empty() {
        bail!(
            "this kind needs an algorithm that does not go by the clock; add one, or remove the `budget` of time"
        );
    }

    let selection = input.selection();
    let mut data =
        Table::new(&["algorithm", "configuration", "panel"], &["items", "seconds a run", "exponent"]);
    let mut plots: Vec<Plot> = selection
        .columns
        .iter()
        .map(|it| plot(input, it, &configurations, &mut data))
        .collect::<Result<_>>()?;
    if let [only] = &mut plots[..] {
        only.title.clear();
    }

    let chart =
        Chart { plots, y_title: "Mean time of a run", joining: Joining::Trends, naming: Naming::Direct };
    let mut explanation = format!(
        "Each line is a fitted power law, and the number in brackets is its exponent: 1 is linear and 2 quadratic. {}",
        timing::METHOD
    );
    if !by_clock.is_empty() {
        explanation += &format!(" {} Those are left out.", timing::NO_EXPONENT);
    }
    Ok(Drawing::new(chart.draw(input.style.width)?, data, &explanation))
}

fn plot(
    input: &ExhibitInput<'_>,
    column: &SelectedColumn,
    configurations: &[Timed<'_>],
    data: &mut Table,
) -> Result<Plot> {
    let mut by_size: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    column.instances.iter().for_each(|&at| by_size.entry(input.instances()[at].items).or_default().push(at));
    by_size.remove(&0);

    let mut plot = Plot { title: column.title(), x_title: "Items".to_owned(), ..Plot::default() };
    for Timed { name, spec, label, position, .. } in configurations {
        let exponent = input.analysis.exponent(spec, &column.instances).map(|it| it.value).ok_or_else(|| {
            error!("this kind needs, in each panel, a class with two or more numbers of items in the same dimensions")
        })?;
        let points = by_size.iter().filter_map(|(&items, instances)| {
            let seconds = input.analysis.mean_seconds(spec, instances)?;
            let numbers = [items.to_string(), format!("{seconds:.2e}"), format!("{exponent:.4}")];
            data.add_row(name, [(*spec).to_owned(), column.title()].into_iter().chain(numbers));
            Some((logarithmic(items as f64), logarithmic(seconds)))
        });
        let points: Vec<(f64, f64)> = points.collect();

        // The line has the fitted slope, and goes through the centre of the points.
        let intercept = mean(&points.iter().map(|(x, y)| y - exponent * x).collect::<Vec<f64>>());
        plot.trends.push([points[0].0, points[points.len() - 1].0].map(|x| (x, intercept + exponent * x)));
        let name = format!("{} ({exponent:.2})", text::name(name));
        plot.series.push(Series { name, mark: input.mark(*label).variant(*position), points });
    }

    // A few sizes each get a tick. Among many, the ticks are the two ends and the powers of ten between them.
    let sizes: Vec<usize> = by_size.into_keys().collect();
    let range = sizes.first().copied().unwrap_or(1)..=sizes.last().copied().unwrap_or(1);
    let powers = (0..8).map(|power| 10_usize.pow(power)).filter(|power| range.contains(power));
    let ticks: BTreeSet<usize> = if sizes.len() <= 12 {
        sizes.into_iter().collect()
    } else {
        powers.chain([*range.start(), *range.end()]).collect()
    };
    plot.x_ticks = ticks.into_iter().map(|items| (logarithmic(items as f64), thousands(items))).collect();
    plot.y_ticks = time_ticks(plot.series.iter().flat_map(|series| &series.points).map(|point| point.1));
    Ok(plot)
}

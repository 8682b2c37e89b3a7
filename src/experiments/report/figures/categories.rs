//! The shares of the five categories, as one stacked bar for each column.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::Result;
use crate::experiments::analysis::Category;
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::INK;
use crate::experiments::report::drawing::panels::Layout;
use crate::experiments::report::drawing::text::{anchored, text_width};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;

/// The categories from the best for the new algorithms to the worst, with the colours of bar and number.
/// Every two bars also differ in lightness, for print in greyscale.
const STACK: [(Category, RGBColor, RGBColor); 5] = [
    (Category::ImprovesBoth, RGBColor(8, 48, 107), WHITE),
    (Category::AttainedOptimum, RGBColor(90, 155, 205), INK),
    (Category::AchievedBest, RGBColor(228, 228, 228), INK),
    (Category::ImprovesFfdOnly, RGBColor(250, 175, 85), INK),
    (Category::Neither, RGBColor(165, 70, 5), WHITE),
];

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let selection = input.selection();
    let counts = input.analysis.category_counts(input.categories(), input.judge, &selection)?;
    let layout = Layout {
        rows: &selection.columns.iter().map(|column| column.title()).collect::<Vec<String>>(),
        panels: &[(String::new(), 0.0..100.0)],
        axis_title: "Share of instances (%)",
        whole_ticks: true,
        legend: &STACK.map(|(category, colour, _)| (Mark::new(Shape::Square, colour), category.title())),
    };

    // Each row is a bar of 100%, with a segment for each category.
    let svg = layout.draw(input.style.width, |panel| {
        for (row, counts) in counts.iter().enumerate() {
            let share = |count: i64| 100.0 * count as f64 / counts.iter().sum::<i64>() as f64;
            let mut before: i64 = 0;
            for (category, colour, ink) in
                STACK.into_iter().filter(|&(category, ..)| counts[category as usize] > 0)
            {
                let count = counts[category as usize];
                let ((left, y), (right, _)) =
                    (panel.at(share(before), row), panel.at(share(before + count), row));
                panel.area.draw(&Rectangle::new([(left, y - 9), (right, y + 9)], colour.filled()))?;

                // A count is written only where it fits into its segment.
                if right - left > text_width(&count.to_string()) as i32 + 2 {
                    panel.area.draw_text(
                        &count.to_string(),
                        &anchored(HPos::Center).color(&ink),
                        ((left + right) / 2, y + 1),
                    )?;
                }
                before += count;
            }
        }
        Ok(())
    })?;

    let mut data = Table::new(&["column"], &Category::ALL.map(Category::title));
    selection
        .columns
        .iter()
        .zip(&counts)
        .for_each(|(column, counts)| _ = data.add_row(column.title(), counts));
    let explanation = format!(
        "By the {} of the new algorithms. The numbers in the bars count instances.",
        input.judge.name()
    );
    Ok(Drawing::new(svg, data, &explanation))
}

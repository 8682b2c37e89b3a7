//! Demšar's critical-difference diagram: an axis of mean ranks, a line from each algorithm's rank to its name, and
//! bars that join the algorithms which the test cannot tell apart.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::error::Result;
use crate::experiments::analysis::statistics::ranks::{Ranking, SIGNIFICANCE_LEVEL};
use crate::experiments::report::drawing::canvas::{Image, Images, Legend};
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::{Area, Drawn, GREY, INK};
use crate::experiments::report::drawing::text::{self, Lines, anchored, text_width};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::ranked::{RankedField, p_text};
use crate::experiments::report::exhibit::table::Table;
use crate::wording::counted;

const MOST_COLOURS: usize = 15;
const SHORTEST_AXIS: i32 = 100;
/// The room between the end of the axis and a name, which holds the marker.
const GAP: i32 = 28;
const AXIS_HEIGHT: i32 = 62;
const BAR_HEIGHT: i32 = 7;

/// One algorithm. They stand from the best to the worst.
struct Entry {
    text: String,
    mark: Mark,
    rank: f64,
    stands_out: bool,
}

/// Where things are at one width. The better entries have their names on the left, and the others on the right.
struct Layout<'a> {
    entries: &'a [Entry],
    /// The text of each entry.
    names: Vec<Lines>,
    ranking: &'a Ranking,
    on_the_left: usize,
    width: i32,
    axis: [i32; 2],
}

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let mut data = Table::new(&["algorithm", "configuration"], &["mean rank", "critical difference"]);
    let field = RankedField::new(input)?;
    let ranking = field.on(&input.selected);
    // Among more algorithms than there are colours to tell apart, only the new ones of the categories keep theirs.
    let groups = input.protocol().groups.as_ref().filter(|_| field.contenders.len() > MOST_COLOURS);
    let entries = ranking.order().into_iter().map(|at| {
        let (side, rank) = (&field.contenders[at].side, ranking.mean_ranks[at]);
        let numbers = [rank, ranking.critical_difference].map(|number| format!("{number:.4}"));
        let configuration = match side.configurations[..] {
            [only] if side.name != input.label_name(side.label) => {
                &input.protocol().configurations[only].spec
            }
            _ => &side.name,
        };
        data.add_row(&side.name, [configuration.clone()].into_iter().chain(numbers));
        let text = format!("{} ({rank:.2})", text::name(&side.name));
        let is_new = groups.map(|groups| groups.new.contains(&side.label));
        let mark = if is_new == Some(false) {
            Mark::new(Shape::Circle, GREY).hollow()
        } else {
            input.mark(side.label)
        };
        Entry { text, mark, rank, stands_out: is_new == Some(true) }
    });
    let entries: Vec<Entry> = entries.collect();

    let images = Images::new(input.style.width, |width| {
        let layout = Layout::new(&entries, &ranking, width as i32);
        Image::new((width, layout.height() as u32), &Legend::default(), |area| layout.draw(area))
    })?;
    let verdict = match ranking.p < SIGNIFICANCE_LEVEL {
        true => {
            "A bar joins algorithms that Nemenyi's test cannot tell apart at the level of 5%; that does not show them to be equal."
        }
        false => "That finds no difference, so one bar joins all.",
    };
    let explanation = format!(
        "Mean ranks on {}; further left is better. {} The p-value of Friedman's test is {}. {verdict}",
        counted(ranking.instances, "instance"),
        field.explanation,
        p_text(ranking.p, input)
    );
    let colours = groups.map(|_| "The new algorithms have thick lines.".to_owned());
    Ok(Drawing::new(images, data, &explanation).noting(colours))
}

fn row_height(name: &Lines) -> i32 {
    name.height() as i32 + 3
}

impl<'a> Layout<'a> {
    /// If the width has no room for names on both sides, all are on the left.
    fn new(entries: &'a [Entry], ranking: &'a Ranking, width: i32) -> Self {
        let longest = width - SHORTEST_AXIS - GAP - 22;
        let names: Vec<Lines> =
            entries.iter().map(|entry| Lines::within(longest as u32, &entry.text)).collect();
        let margin =
            |side: &[Lines]| side.iter().map(|name| name.width() as i32 + GAP + 6).fold(16, i32::max);
        let margins = |on_the_left: usize| [margin(&names[..on_the_left]), margin(&names[on_the_left..])];
        let half = entries.len().div_ceil(2);
        let on_the_left =
            if margins(half).iter().sum::<i32>() + 2 * SHORTEST_AXIS <= width { half } else { entries.len() };

        let [left, right] = margins(on_the_left);
        Self { entries, names, ranking, on_the_left, width, axis: [left, width - right] }
    }

    fn x(&self, rank: f64) -> i32 {
        let length = f64::from(self.axis[1] - self.axis[0]);
        self.axis[0] + (length * (rank - 1.0) / (self.entries.len() - 1) as f64).round() as i32
    }

    fn top_of_rows(&self) -> i32 {
        AXIS_HEIGHT + BAR_HEIGHT * self.ranking.groups().len() as i32 + 13
    }

    /// Names have several lines only if all are on the left.
    fn height(&self) -> i32 {
        self.top_of_rows() + self.names[..self.on_the_left].iter().map(row_height).sum::<i32>() + 6
    }

    fn draw(&self, area: &Area<'_>) -> Drawn {
        self.draw_axis(area)?;

        // The outermost ranks get the top rows, so that no lines cross.
        let mut tops = [self.top_of_rows(); 2];
        for position in (0..self.on_the_left).chain((self.on_the_left..self.entries.len()).rev()) {
            let (entry, name) = (&self.entries[position], &self.names[position]);
            let (side, outwards, anchor) =
                if position < self.on_the_left { (0, -1, HPos::Right) } else { (1, 1, HPos::Left) };
            let (end, x, y) = (self.axis[side], self.x(entry.rank), tops[side] + row_height(name) / 2);
            tops[side] += row_height(name);
            let marker = (end + outwards * (GAP - 12), y);
            let (thickness, radius) = if entry.stands_out { (3, 6) } else { (1, 4) };
            let line = entry.mark.colour.stroke_width(thickness);
            area.draw(&PathElement::new([(x, AXIS_HEIGHT), (x, y), marker], line))?;
            entry.mark.draw(area, marker, radius)?;
            name.draw(area, anchor, (end + outwards * GAP, y))?;
        }

        for (group, row) in self.ranking.groups().into_iter().zip(1..) {
            let [from, to] =
                [group.start(), group.end()].map(|&position| self.x(self.entries[position].rank));
            let y = AXIS_HEIGHT + 3 + BAR_HEIGHT * row;
            area.draw(&PathElement::new([(from - 3, y), (to + 3, y)], INK.stroke_width(3)))?;
        }
        Ok(())
    }

    /// The axis, and above it a ruler as long as the critical difference.
    fn draw_axis(&self, area: &Area<'_>) -> Drawn {
        let (count, [left, right]) = (self.entries.len(), self.axis);
        area.draw(&PathElement::new([(left, AXIS_HEIGHT), (right, AXIS_HEIGHT)], INK))?;
        let steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
        let step = steps.into_iter().find(|&step| self.x(step as f64 + 1.0) - left >= 34).unwrap_or(1);
        for rank in (1..=count).filter(|rank| *rank == 1 || rank % step == 0) {
            let x = self.x(rank as f64);
            area.draw(&PathElement::new([(x, AXIS_HEIGHT - 5), (x, AXIS_HEIGHT)], INK))?;
            area.draw_text(&rank.to_string(), &anchored(HPos::Center), (x, AXIS_HEIGHT - 14))?;
        }

        // With few instances, the critical difference can be longer than the whole axis. Then only its number is shown.
        let (difference, y) = (self.ranking.critical_difference, AXIS_HEIGHT - 34);
        let end = self.x(1.0 + difference);
        if end <= right {
            for line in [[(left, y), (end, y)], [(left, y - 3), (left, y + 3)], [(end, y - 3), (end, y + 3)]]
            {
                area.draw(&PathElement::new(line, INK))?;
            }
        }
        let text = format!("Critical difference {difference:.2}");
        area.draw_text(
            &text,
            &anchored(HPos::Left),
            (left.min(self.width - text_width(&text) as i32 - 2), y - 14),
        )
    }
}

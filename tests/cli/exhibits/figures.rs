//! Figures on paper: their size, their type, and their look in greyscale.

use std::collections::HashSet;

use svg2pdf::usvg::{Group, Node, Options, Rect, Tree};

use super::{exported, with_case, words_of};
use crate::sandbox::Sandbox;

const RUN: &str = "run m.yaml --out out";

/// Each text with the box of its letters and the size of its type, in points.
fn texts(group: &Group) -> Vec<(String, Rect, f32)> {
    let of_node = |node: &Node| match node {
        Node::Group(inner) => texts(inner),
        Node::Text(text) => {
            let (chunk, transform) = (&text.chunks()[0], text.abs_transform());
            let letters = text.flattened().bounding_box().transform(transform).unwrap();
            vec![(
                chunk.text().to_owned(),
                letters,
                chunk.spans()[0].font_size().get() * transform.get_scale().0,
            )]
        }
        _ => Vec::new(),
    };
    group.children().iter().flat_map(of_node).collect()
}

#[track_caller]
fn assert_legible(name: &str, svg: &str, points: f32) {
    let mut options = Options { dpi: 72.0, ..Options::default() };
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
    let tree = Tree::from_str(svg, &options).unwrap();
    let (size, texts) = (tree.size(), texts(tree.root()));
    assert!((size.width() - points).abs() < 0.5 && texts.len() > 5, "{name} is {size:?}");
    for (at, (text, own, type_size)) in texts.iter().enumerate() {
        assert!((7.0..9.0).contains(type_size), "{name}: `{text}` has type of {type_size} pt");
        let is_inside =
            own.left().min(own.top()) >= 0.0 && own.right() <= size.width() && own.bottom() <= size.height();
        assert!(is_inside && !text.contains('…'), "{name} at {points} pt: `{text}` is cut off");
        for (other_text, other, _) in &texts[..at] {
            assert!(
                own.intersect(other).is_none(),
                "{name} at {points} pt: `{text}` overlaps `{other_text}`"
            );
        }
    }
}

#[test]
fn every_kind_is_legible_at_any_width_and_comes_for_a_column_by_default() {
    let sandbox = with_case("every-kind", "");
    sandbox.run(RUN).ok();
    let for_column = exported(&sandbox, "figures", ".column.svg");
    assert_eq!(for_column.len(), 10);
    for_column.iter().for_each(|(name, svg)| assert_legible(name, svg, 216.0));

    let manifest = sandbox.read("m.yaml");
    for (width, points) in [("5cm", 141.7), ("3.3in", 237.6), ("page", 456.0)] {
        sandbox.write("m.yaml", format!("{manifest}style: {{ width: {width} }}\n"));
        sandbox.run("report m.yaml --out out").ok();
        let figures = exported(&sandbox, "figures", ".svg");
        assert_eq!(figures.len(), 10);
        figures.iter().for_each(|(name, svg)| assert_legible(name, svg, points));
    }
}

#[test]
fn the_series_of_a_legend_differ_without_their_colours() {
    let sandbox = with_case("paper", "  each: { kind: profile, configuration: each, width: column }\n");
    sandbox.run(RUN).ok();
    for (figure, series) in [("profile", 6), ("each", 8)] {
        let svg = sandbox.read(&format!("out/figures/{figure}.svg"));
        // A marker's outline, from its first corner. The legend comes before all other markers.
        let outlines = svg.lines().filter_map(|line| -> Option<Vec<(i32, i32)>> {
            if line.starts_with("<circle") && line.contains("stroke=\"none\"") {
                return Some(Vec::new());
            }
            let corners = line.strip_prefix("<polygon")?.split_once("points=\"")?.1.split(' ');
            let corners = corners.filter_map(|corner| corner.split_once(','));
            let corners: Vec<(i32, i32)> =
                corners.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect();
            Some(corners.iter().map(|(x, y)| (x - corners[0].0, y - corners[0].1)).collect())
        });
        assert_eq!(outlines.take(series).collect::<HashSet<_>>().len(), series, "{figure}");

        let dashes: Vec<&str> =
            svg.split("stroke-dasharray=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        assert_ne!(dashes[0], dashes[1], "FFD and Best fit");
    }
}

#[test]
fn a_parameter_has_a_tick_for_each_value_in_rising_order() {
    let manifest = "seed: 1
instances: [uniform: { dimensions: 2, items: 30, classes: { a: { capacity: 100, demand: [10, 60] } } }]
algorithms: { Mixed: { ffd-bg: { groups: [3, 5], box: [27, 3, 9] } } }
figures: { sweep: { kind: parameters } }
";
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run(RUN).ok();
    let words = words_of(&sandbox.read("out/figures/sweep.svg"));
    assert!(words.contains("Mixed, groups=3 box 3 9 27"), "{words}");
}

#[test]
fn the_constant_of_a_formula_may_be_any_number() {
    let manifest = "seed: 1
instances: [uniform: { dimensions: 2, items: 30, classes: { a: { capacity: 100, demand: [10, 60] } } }]
algorithms: { Power: { ffd: { weight: 'sum(s^p)+min(q,1)', p: [1.5, -2, 0, 3], q: [0.001, 1000000] } } }
figures: { sweep: { kind: parameters, width: column } }
";
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run(RUN).ok();
    let svg = sandbox.read("out/figures/sweep.svg");
    assert!(words_of(&svg).contains("Power, q=0.001 p −2 0 1.5 3"), "{}", words_of(&svg));
    assert_legible("sweep", &svg, 216.0);
}

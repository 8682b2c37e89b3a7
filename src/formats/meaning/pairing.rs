//! Which column of the items is checked against which column of the bins.
//!
//! Columns of the same name are partners, unless they are known to be no resource. Then each resource that has several
//! names is looked at, to pair `cpu` with `vCPUs`, or to find that it has more than one possible partner.

use std::collections::{HashMap, HashSet};

use super::column::Column;
use super::heading::{Heading, for_option};
use super::outline::{Origin, Outline};
use super::question::Question;
use super::sense::{Form, Sense};
use super::vocabulary::{Convention, Kind, Meaning, vendor_in};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::wording::{quoted, some_names};

/// The positions of two partners. They are ordered as the columns of the bins are, and so are the dimensions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub(super) bins: usize,
    pub(super) items: usize,
}

/// Each reading is the pairs that it adds to those that are certain.
struct Doubt {
    cause: String,
    readings: Vec<Vec<Pair>>,
}

pub(super) struct Pairing<'a> {
    items: &'a Outline,
    bins: &'a Outline,
    /// The columns that could be resources.
    free_items: Vec<usize>,
    free_bins: Vec<usize>,
    pub(super) pairs: Vec<Pair>,
    doubts: Vec<Doubt>,
}

impl<'a> Pairing<'a> {
    /// `taken` are the columns of each file that have another role.
    pub(super) fn find(items: &'a Outline, bins: &'a Outline, taken: [&[usize]; 2]) -> Self {
        let free = |outline: &Outline, taken: &[usize]| -> Vec<usize> {
            let is_free = |position: &usize| {
                let column = &outline.columns[*position];
                column.sense.may_be_resource()
                    && column.convention != Some(Convention::NoPartner)
                    && !column.key.is_empty()
                    && !taken.contains(position)
            };
            (0..outline.columns.len()).filter(is_free).collect()
        };
        let (free_items, free_bins) = (free(items, taken[0]), free(bins, taken[1]));
        let mut pairing = Self { items, bins, free_items, free_bins, pairs: Vec::new(), doubts: Vec::new() };

        pairing.pair_namesakes(|column| &column.key);
        pairing.pair_stocks_of_labels(taken);
        // Between pods and nodes, Kubernetes knows a resource by its exact name alone.
        if [items.origin, bins.origin] != [Origin::Kubernetes; 2] {
            pairing.pair_namesakes(|column| &column.subject);
            Kind::ALL.into_iter().for_each(|kind| pairing.review(kind));
            pairing.doubt_labels();
            pairing.doubt_strangers();
        }
        pairing.pairs.sort_unstable();
        pairing
    }

    fn columns(&self, pair: Pair) -> [&'a Column; 2] {
        [&self.items.columns[pair.items], &self.bins.columns[pair.bins]]
    }

    /// The free columns of each file that have no partner yet.
    fn unpaired(&self) -> [Vec<usize>; 2] {
        let (items, bins): (HashSet<usize>, HashSet<usize>) =
            self.pairs.iter().map(|it| (it.items, it.bins)).unzip();
        [(&self.free_items, items), (&self.free_bins, bins)]
            .map(|(free, paired)| free.iter().copied().filter(|column| !paired.contains(column)).collect())
    }

    /// Pairs the columns that are alone with their name in both files, if one of the two has numbers.
    fn pair_namesakes(&mut self, name: fn(&Column) -> &String) {
        let by_name = |outline: &'a Outline, columns: &[usize]| {
            let mut found: HashMap<&String, Vec<usize>> = HashMap::new();
            columns
                .iter()
                .for_each(|&column| found.entry(name(&outline.columns[column])).or_default().push(column));
            found
        };
        let [items, bins] = self.unpaired();
        let items = by_name(self.items, &items);
        for (name, bins) in by_name(self.bins, &bins).into_iter().filter(|(name, _)| !name.is_empty()) {
            // Two columns with the very same heading are left to the reader of the rows, which refuses them.
            let is_single = |outline: &Outline, found: &[usize]| {
                found.iter().all(|&it| outline.columns[it].key == outline.columns[found[0]].key)
            };
            let items = items.get(name).filter(|it| is_single(self.items, it) && is_single(self.bins, &bins));
            let pair = items.map(|items| Pair { items: items[0], bins: bins[0] });
            self.pairs
                .extend(pair.filter(|&pair| self.columns(pair).iter().any(|column| column.has_numbers())));
        }
        self.pairs.sort_unstable();
    }

    /// A `thread_pool` or an `ip_address` is a resource after all, if each bin has more of it than any item.
    fn pair_stocks_of_labels(&mut self, taken: [&[usize]; 2]) {
        for (items, item) in self.items.columns.iter().enumerate().filter(|(at, _)| !taken[0].contains(at)) {
            let may_be_stock = item.sense == Sense::Identifier && item.ends_in(Meaning::PerhapsIdentifier);
            let bins = may_be_stock.then(|| self.bins.larger_namesake(item)).flatten();
            self.pairs.extend(bins.filter(|it| !taken[1].contains(it)).map(|bins| Pair { items, bins }));
        }
    }

    fn review(&mut self, kind: Kind) {
        let is_of_kind = |column: &Column| column.sense.kind() == Some(kind);
        let own: Vec<Pair> =
            self.pairs.iter().copied().filter(|&it| self.columns(it).into_iter().any(is_of_kind)).collect();
        let plain: Vec<Pair> =
            own.iter().copied().filter(|&it| self.columns(it).iter().any(|it| it.sense.is_plain())).collect();
        match plain[..] {
            [] => self.pair_synonyms(kind, own.is_empty()),
            [only] if kind.is_essential() => self.doubt_namesake(kind, only),
            _ => self.doubt_bounds(&plain),
        }

        // What a host uses today is not what it can hold.
        let has_form = |pair: Pair, form: Form| {
            self.columns(pair).iter().any(|it| it.sense == Sense::Resource(kind, form))
        };
        if self.pairs.iter().any(|&pair| has_form(pair, Form::Plain)) {
            let is_usage =
                |&pair: &Pair| has_form(pair, Form::Usage) && !self.columns(pair)[1].key.contains("limit");
            self.pairs = self.pairs.iter().copied().filter(|pair| !is_usage(pair)).collect();
        }
    }

    /// The unpaired columns of numbers for a resource in each file, with a plain name or with any. Of equal columns
    /// only the first counts.
    fn candidates(&self, kind: Kind, needs_plain: bool) -> [Vec<usize>; 2] {
        let ([items, bins], mut found): (_, [Vec<usize>; 2]) = (self.unpaired(), Default::default());
        for (side, (outline, unpaired)) in [(self.items, items), (self.bins, bins)].into_iter().enumerate() {
            for position in unpaired {
                let column = &outline.columns[position];
                // A column of items may be empty in the sample and have demands further down.
                let has_amounts = match (side, kind.is_essential()) {
                    (0, _) => !column.is_text() && !column.is_all_zero(),
                    (_, true) => column.has_numbers(),
                    (_, false) => column.has_only_numbers(),
                };
                let is_new = found[side].len() < 20
                    && found[side].iter().all(|&it| !outline.columns[it].equals(column));
                if column.sense.kind() == Some(kind)
                    && (column.sense.is_plain() || !needs_plain)
                    && has_amounts
                    && is_new
                {
                    found[side].push(position);
                }
            }
        }
        found
    }

    /// No pair has the plain name of this resource yet.
    fn pair_synonyms(&mut self, kind: Kind, is_unchecked: bool) {
        let [items, bins] = self.candidates(kind, true);
        match (&items[..], &bins[..]) {
            (&[items], &[bins]) => {
                let pair = Pair { items, bins };
                let [of_items, of_bins] = self.columns(pair).map(|it| vendor_in(&it.key));
                self.pairs.extend(of_items.zip(of_bins).is_none_or(|(a, b)| a == b).then_some(pair));
            }
            ([_, ..], [_, ..]) => {
                self.doubt(&items, &bins, all_pairs(&items, &bins).map(|it| vec![it]).collect())
            }
            _ if kind.is_essential() && is_unchecked => {
                let [other_items, other_bins] = self.candidates(kind, false);
                let items = if items.is_empty() { other_items } else { items };
                let bins = if bins.is_empty() { other_bins } else { bins };
                let readings: Vec<Vec<Pair>> = all_pairs(&items, &bins).map(|it| vec![it]).collect();
                if !readings.is_empty() {
                    self.doubt(&items, &bins, [readings, vec![Vec::new()]].concat());
                }
            }
            _ => {}
        }
    }

    /// Another name of the resource is a rival if the partners are not called quite the same, if the items do not fit,
    /// or if it is the bound of the partner, as `max_cpu` is of `cpu`.
    fn doubt_namesake(&mut self, kind: Kind, pair: Pair) {
        let ([item, bin], [mut items, mut bins]) = (self.columns(pair), self.candidates(kind, true));
        items.retain(|&it| !self.items.columns[it].equals(item));
        bins.retain(|&it| !self.bins.columns[it].equals(bin));
        if item.key == bin.key && !is_too_large(item, bin) {
            bins.retain(|&it| self.bins.columns[it].has(Meaning::Most));
            items.retain(|&it| self.items.columns[it].has(Meaning::Most) && !bins.is_empty());
        }
        if items.len() + bins.len() > 0 {
            items.push(pair.items);
            bins.push(pair.bins);
            self.pairs.retain(|&it| it != pair);
            self.doubt(&items, &bins, all_pairs(&items, &bins).map(|it| vec![it]).collect());
        }
    }

    /// Both files have `cpu` and `max_cpu`, of which the first may be what is in use.
    fn doubt_bounds(&mut self, plain: &[Pair]) {
        let bounds: Vec<Pair> =
            plain.iter().copied().filter(|&it| self.columns(it)[1].has(Meaning::Most)).collect();
        if !bounds.is_empty() && bounds.len() < plain.len() {
            let names = some_names(plain.iter().map(|it| self.items.headings[it.items].as_str()));
            self.pairs.retain(|pair| !plain.contains(pair));
            let cause = format!("one of {names} may be what is in use, and no capacity");
            self.doubts.push(Doubt { cause, readings: vec![bounds, plain.to_vec()] });
        }
    }

    /// A column of an unknown name may number places, if every item has one of the very numbers that the bins have.
    fn doubt_labels(&mut self) {
        let is_known = |&pair: &Pair| self.columns(pair)[0].sense.kind().is_some();
        let may_be_label = |&pair: &Pair| {
            let [item, bin] = self.columns(pair);
            let is_bare = |column: &Column| {
                column.unit.is_none()
                    && column.word.is_empty()
                    && column.texts().all(|cell| cell.parse::<u32>().is_ok_and(|number| number > 0))
            };
            let of_bins: HashSet<&str> = bin.texts().collect();
            item.sense == Sense::Unknown
                && !item.key.ends_with('s')
                && is_bare(item)
                && is_bare(bin)
                && item.texts().all(|cell| of_bins.contains(cell))
                && item.texts().any(|cell| cell != "1")
        };
        let labels: Vec<Pair> = self.pairs.iter().copied().filter(may_be_label).collect();
        if !labels.is_empty() && self.pairs.iter().any(is_known) {
            let names = some_names(labels.iter().map(|it| self.items.headings[it.items].as_str()));
            self.pairs.retain(|pair| !labels.contains(pair));
            let cause = format!(
                "both files have the same numbers under {names}, so those may be labels and no resource"
            );
            self.doubts.push(Doubt { cause, readings: vec![Vec::new(), labels] });
        }
    }

    /// Nothing has a partner, but the files have so few columns of numbers that each way to pair them can be offered.
    fn doubt_strangers(&mut self) {
        let [mut items, mut bins] = self.unpaired();
        items.retain(|&it| {
            self.items.columns[it].has_numbers() && !Meaning::Copies.is_in(&self.items.columns[it].key)
        });
        bins.retain(|&it| self.bins.columns[it].has_numbers());
        if self.pairs.is_empty()
            && self.doubts.is_empty()
            && items.len() == 1
            && (1..=4).contains(&bins.len())
        {
            self.doubt(&items, &bins, all_pairs(&items, &bins).map(|it| vec![it]).collect());
        }
    }

    fn doubt(&mut self, items: &[usize], bins: &[usize], readings: Vec<Vec<Pair>>) {
        let names = |outline: &Outline, columns: &[usize]| -> String {
            columns.iter().map(|&it| quoted(&outline.headings[it])).collect::<Vec<String>>().join(" or ")
        };
        let (items, bins) = (names(self.items, items), names(self.bins, bins));
        self.doubts.push(Doubt {
            cause: format!("{items} of the items may belong with {bins} of the bins"),
            readings,
        });
    }

    /// One question for all doubts, whose answers are complete lists of resources.
    pub(super) fn question(&self, options: &ReadOptions) -> Option<Question> {
        const MOST_READINGS: usize = 24;
        let mut readings: Vec<Vec<Pair>> = vec![self.pairs.clone()];
        for doubt in &self.doubts {
            let with_each = |pairs: &Vec<Pair>| {
                doubt.readings.iter().map(|more| [&pairs[..], more].concat()).collect::<Vec<_>>()
            };
            readings = readings.iter().flat_map(with_each).take(MOST_READINGS).collect();
        }
        let answer = |mut pairs: Vec<Pair>| {
            pairs.sort_unstable();
            let spelt = |&pair: &Pair| match self.columns(pair) {
                [item, bin] if item.key == bin.key => for_option(&item.heading),
                [item, bin] => format!("{}={}", for_option(&item.heading), for_option(&bin.heading)),
            };
            options.setting("resources", &pairs.iter().map(spelt).collect::<Vec<String>>())
        };
        let causes: Vec<&str> = self.doubts.iter().map(|doubt| doubt.cause.as_str()).collect();
        let answers = readings.into_iter().filter(|pairs| !pairs.is_empty()).map(answer).collect();
        (!causes.is_empty()).then(|| Question { cause: causes.join(", and "), answers })
    }

    /// What the answer calls a resource: the name by which both columns are found, or else that of the items.
    pub(super) fn name(&self, pair: Pair) -> String {
        let [item, bin] = self.columns(pair);
        let Heading { stem, unit, .. } = Heading::parse(&bin.heading);
        let names =
            if unit == Unit::NONE { [bin.heading.clone(), stem] } else { [stem, bin.heading.clone()] };
        let finds_both = |name: &String| {
            self.bins.find(name) == Ok(Some(pair.bins)) && self.items.find(name) == Ok(Some(pair.items))
        };
        // Pairing the same plain name is by far the commonest case, and a table may have a thousand of them.
        let shared =
            (item.key != bin.key || unit != Unit::NONE).then(|| names.into_iter().find(finds_both)).flatten();
        shared.filter(|name| super::heading::key(name) != item.key).unwrap_or_else(|| item.heading.clone())
    }
}

fn all_pairs(items: &[usize], bins: &[usize]) -> impl Iterator<Item = Pair> {
    items.iter().flat_map(move |&items| bins.iter().map(move |&bins| Pair { items, bins }))
}

/// Whether any sampled item is larger than every bin.
fn is_too_large(item: &Column, bin: &Column) -> bool {
    let [item, bin] = [item, bin].map(|it| it.amounts_with(it.unit.unwrap_or(Unit::NONE)).last().copied());
    item > bin
}

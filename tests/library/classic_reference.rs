//! The classic heuristics as `docs/algorithms.md` states them, with no regard for speed.

use std::collections::HashMap;

use num_integer::Integer;
use vecpack::{Instance, volume_bound};

/// The items of each bin, in ascending order.
pub fn pack(instance: &Instance, spec: &str) -> Vec<Vec<usize>> {
    let (family, settings) = spec.split_once(':').unwrap();
    let settings: HashMap<&str, &str> = settings.split(',').map(|it| it.split_once('=').unwrap()).collect();
    let empty = State::new(instance, settings["weights"]);
    let mut bins = match family {
        "item-centric" => {
            empty.item_centric(settings["fit"], settings["order"], settings["measure"], true).unwrap()
        }
        "bin-centric" => empty.bin_centric(settings["score"]),
        _ => empty.multi_bin(settings["fill"]),
    };
    bins.retain(|items| !items.is_empty());
    bins.iter_mut().for_each(|items| items.sort());
    bins
}

#[derive(Clone)]
struct State<'a> {
    instance: &'a Instance,
    weighting: &'a str,
    /// The size of a whole bin.
    full: f64,
    unpacked: Vec<usize>,
    bins: Vec<Vec<usize>>,
    rooms: Vec<Vec<u64>>,
}

fn ratio(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { 0.0 } else { numerator / denominator }
}

fn first_best<T>(candidates: impl Iterator<Item = (T, f64)>) -> Option<T> {
    candidates.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(choice, _)| choice)
}

fn measure(name: &str, weights: &[f64], vector: &[f64]) -> f64 {
    let pairs = weights.iter().zip(vector);
    match name {
        "l1" => pairs.map(|(w, v)| w * v).sum(),
        "l2" => pairs.map(|(w, v)| w * v * v).sum(),
        _ => pairs.map(|(w, v)| w * v).fold(0.0, f64::max),
    }
}

fn score(name: &str, weights: &[f64], size: &[f64], room: &[f64]) -> f64 {
    let terms = weights.iter().zip(size).zip(room).map(|((w, s), r)| (w, s, *r));
    let square = |vector: &[f64]| vector.iter().map(|v| v * v).sum::<f64>();
    match name {
        "dp1" => terms.map(|(w, s, r)| w * r * s).sum(),
        "dp2" => ratio(score("dp1", weights, size, room), (square(size) * square(room)).sqrt()),
        "l2norm" => -terms.map(|(w, s, r)| w * (r - s) * (r - s)).sum::<f64>(),
        "tfsum" => terms.map(|(w, s, r)| ratio(w * s, r)).sum(),
        _ => terms.map(|(w, s, r)| ratio(w * s, r)).fold(f64::INFINITY, f64::min),
    }
}

impl<'a> State<'a> {
    fn new(instance: &'a Instance, weighting: &'a str) -> Self {
        let multiple = instance
            .capacities()
            .iter()
            .try_fold(1_u64, |it, &capacity| u64::try_from(u128::from(it).lcm(&u128::from(capacity))).ok());
        let (full, unpacked) = (multiple.unwrap_or(1) as f64, (0..instance.len()).collect());
        Self { instance, weighting, full, unpacked, bins: Vec::new(), rooms: Vec::new() }
    }

    fn size(&self, quantity: u128, dimension: usize) -> f64 {
        quantity as f64 * (self.full / self.instance.capacities()[dimension] as f64)
    }

    fn sizes(&self, quantities: &[u64]) -> Vec<f64> {
        quantities.iter().enumerate().map(|(dimension, &it)| self.size(it.into(), dimension)).collect()
    }

    fn weights(&self) -> Vec<f64> {
        let is_dynamic = self.weighting.ends_with("-dyn") || self.weighting == "utilisation";
        let items = if is_dynamic { self.unpacked.clone() } else { (0..self.instance.len()).collect() };
        let weight = |at: usize| {
            let total =
                self.size(items.iter().map(|&item| u128::from(self.instance.item(item)[at])).sum(), at);
            match self.weighting.trim_end_matches("-dyn") {
                "unit" => 1.0,
                "avg" => total,
                "expo" => libm::exp(0.01 * ratio(total, items.len() as f64 * self.full)),
                "reciprocal" => ratio(1.0, total),
                _ => ratio(total, self.size(self.rooms.iter().map(|room| u128::from(room[at])).sum(), at)),
            }
        };
        (0..self.instance.dimensions()).map(weight).collect()
    }

    fn fits(&self, item: usize, bin: usize) -> bool {
        self.instance.item(item).iter().zip(&self.rooms[bin]).all(|(demand, room)| demand <= room)
    }

    fn open(&mut self) -> usize {
        self.bins.push(Vec::new());
        self.rooms.push(self.instance.capacities().to_vec());
        self.bins.len() - 1
    }

    fn place(&mut self, item: usize, bin: usize) {
        self.unpacked.retain(|&other| other != item);
        self.bins[bin].push(item);
        self.rooms[bin].iter_mut().zip(self.instance.item(item)).for_each(|(room, demand)| *room -= demand);
    }

    fn item_centric(mut self, fit: &str, order: &str, name: &str, may_open: bool) -> Option<Vec<Vec<usize>>> {
        while !self.unpacked.is_empty() {
            let weights = self.weights();
            let of = |quantities: &[u64], sign: f64| sign * measure(name, &weights, &self.sizes(quantities));
            let item_sign = if order == "decreasing" { 1.0 } else { 0.0 };
            let item = first_best(
                self.unpacked.iter().map(|&item| (item, of(self.instance.item(item), item_sign))),
            )?;

            let bin_sign = match fit {
                "first" => 0.0,
                "best" => -1.0,
                _ => 1.0,
            };
            let fitting = (0..self.bins.len()).filter(|&bin| self.fits(item, bin));
            let bin = first_best(fitting.map(|bin| (bin, of(&self.rooms[bin], bin_sign))));
            let bin = bin.or_else(|| may_open.then(|| self.open()))?;
            self.place(item, bin);
        }
        Some(self.bins)
    }

    /// Places the best pair of an item and a bin from `first_bin` on, for as long as there is one.
    fn pair(&mut self, name: &str, first_bin: usize) {
        loop {
            let weights = self.weights();
            let pairs = (first_bin..self.bins.len())
                .flat_map(|bin| self.unpacked.iter().map(move |&item| (item, bin)));
            let scored = pairs.filter(|&(item, bin)| self.fits(item, bin)).map(|(item, bin)| {
                let (size, room) = (self.sizes(self.instance.item(item)), self.sizes(&self.rooms[bin]));
                ((item, bin), score(name, &weights, &size, &room))
            });
            let Some((item, bin)) = first_best(scored) else { return };
            self.place(item, bin);
        }
    }

    fn bin_centric(mut self, name: &str) -> Vec<Vec<usize>> {
        while !self.unpacked.is_empty() {
            let bin = self.open();
            self.pair(name, bin);
        }
        self.bins
    }

    fn multi_bin(self, fill: &str) -> Vec<Vec<usize>> {
        let mut best = self.clone().item_centric("first", "given", "l1", true).unwrap();
        let (mut fewest, mut most) = (volume_bound(self.instance).max(1), best.len());
        while fewest < most {
            let (count, mut state) = ((fewest + most) / 2, self.clone());
            (0..count).for_each(|_| _ = state.open());
            let packed = match fill.split_once('-').unwrap() {
                ("wfd", name) => state.item_centric("worst", "decreasing", name, false),
                (_, name) => {
                    state.pair(name, 0);
                    state.unpacked.is_empty().then_some(state.bins)
                }
            };
            match packed {
                Some(bins) => (best, most) = (bins, count),
                None => fewest = count + 1,
            }
        }
        best
    }
}

//! The algorithms written as plainly as their definitions, with exact big numbers and no shared
//! code. The fast versions must give the identical packing. The benchmarks time against this too.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use num_bigint::BigInt;
use num_rational::BigRational;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};
use vecpack::{Algorithm, Instance};

pub type Bins = Vec<Vec<usize>>;

/// One algorithm on one instance. What does not depend on the run is done once.
pub struct Reference<'a> {
    instance: &'a Instance,
    spec: String,
    name: String,
    settings: HashMap<String, String>,
    digest: Vec<u8>,
    list: Vec<usize>,
}

impl<'a> Reference<'a> {
    pub fn new(instance: &'a Instance, algorithm: &Algorithm) -> Self {
        let spec = algorithm.to_string();
        let (name, settings) = spec.split_once(':').unwrap_or((&spec, ""));
        let settings = settings.split(',').filter_map(|setting| setting.split_once('='));
        let settings: HashMap<_, _> =
            settings.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();

        let mut list: Vec<usize> = (0..instance.len()).collect();
        if settings.get("ties").is_some_and(|ties| ties == "product") {
            list.sort_by_cached_key(|&item| {
                Reverse((weight(instance, item, "prod"), weight(instance, item, "sum")))
            });
        }
        sort_for(name, &settings, instance, &mut list);
        let numbers = [instance.dimensions() as u64].into_iter().chain(instance.capacities().iter().copied());
        let bytes: Vec<u8> =
            numbers.chain(instance.items().flatten().copied()).flat_map(u64::to_le_bytes).collect();
        Self { instance, name: name.to_owned(), spec, settings, digest: Sha256::digest(bytes).to_vec(), list }
    }

    pub fn pack(&self, seed: u64, run: u64) -> Bins {
        let number = |key: &str| self.settings[key].parse::<usize>().unwrap();
        let (instance, mut list) = (self.instance, self.list.clone());
        let random = &mut self.stream(seed, run);
        let is = |key: &str, value: &str| self.settings.get(key).is_some_and(|given| given == value);
        if is("ties", "random") {
            list = boxed(&(0..instance.len()).collect::<Vec<_>>(), 1, usize::MAX, random);
            sort_for(&self.name, &self.settings, instance, &mut list);
        }
        let mut bins = match self.name.as_str() {
            "ffd" if self.settings["centric"] == "bin" => bin_centric(instance, list, false),
            "ffd" => first_fit(instance, list),
            "ffd-skip" => bin_centric(instance, list, true),
            "ffd-ratio" => {
                let x = number("x");
                first_fit(instance, drawn(list, |m| if below(random, x) == 0 { m - 1 } else { 0 }))
            }
            "ffd-val" => {
                first_fit(instance, drawn(list, |m| [0, 0, m.div_ceil(2) - 1, m - 1][below(random, 4)]))
            }
            "ffd-groups" => first_fit(instance, boxed(&list, number("groups"), usize::MAX, random)),
            "ffd-box" => first_fit(instance, boxed(&list, 1, number("box"), random)),
            "ffd-bg" => first_fit(instance, boxed(&list, number("groups"), number("box"), random)),
            norm => geometric(instance, list, norm, number("k"), |best| {
                if is("pick", "random") { below(random, best) } else { best - 1 }
            }),
        };
        bins.iter_mut().for_each(|bin| bin.sort_unstable());
        bins
    }

    /// As `docs/architecture.md` describes it.
    fn stream(&self, seed: u64, run: u64) -> ChaCha8Rng {
        let mut key = seed.to_le_bytes().to_vec();
        for part in [b"run", &self.digest[..], self.spec.as_bytes(), &run.to_le_bytes()] {
            key.extend((part.len() as u64).to_le_bytes());
            key.extend(part);
        }
        ChaCha8Rng::from_seed(Sha256::digest(key).into())
    }
}

fn sort_for(name: &str, settings: &HashMap<String, String>, instance: &Instance, list: &mut [usize]) {
    if name.starts_with("ffd") {
        let kind = settings.get("weight").map_or("sum", String::as_str);
        list.sort_by_cached_key(|&item| Reverse(weight(instance, item, kind)));
    }
}

fn below(random: &mut ChaCha8Rng, bound: usize) -> usize {
    loop {
        let product = u64::from(random.next_u32()) * bound as u64;
        if product % (1 << 32) >= (1 << 32) % bound as u64 {
            return (product >> 32) as usize;
        }
    }
}

fn weight(instance: &Instance, item: usize, kind: &str) -> BigRational {
    let shares = instance.item(item).iter().zip(instance.capacities());
    let shares = shares.map(|(&demand, &capacity)| BigRational::new(demand.into(), capacity.into()));
    match kind {
        "sum" => shares.sum(),
        "avg" => shares.sum::<BigRational>() / BigInt::from(instance.dimensions()),
        _ => shares.product(),
    }
}

fn fits(demands: &[u64], room: &[u64]) -> bool {
    demands.iter().zip(room).all(|(demand, room)| demand <= room)
}

fn take(demands: &[u64], room: &mut [u64]) {
    room.iter_mut().zip(demands).for_each(|(room, demand)| *room -= demand);
}

fn first_fit(instance: &Instance, order: Vec<usize>) -> Bins {
    let dimensions = instance.dimensions();
    let (mut bins, mut rooms): (Bins, Vec<u64>) = Default::default();
    for item in order {
        let demands = instance.item(item);
        let bin = rooms.chunks_exact(dimensions).position(|room| fits(demands, room)).unwrap_or(bins.len());
        if bin == bins.len() {
            bins.push(Vec::new());
            rooms.extend(instance.capacities());
        }
        take(demands, &mut rooms[bin * dimensions..]);
        bins[bin].push(item);
    }
    bins
}

fn bin_centric(instance: &Instance, mut list: Vec<usize>, skips: bool) -> Bins {
    let mut bins = Bins::new();
    while !list.is_empty() {
        let (mut bin, mut room, mut position) = (Vec::new(), instance.capacities().to_vec(), 0);
        while position < list.len() {
            let packs = fits(instance.item(list[position]), &room);
            if packs {
                take(instance.item(list[position]), &mut room);
                bin.push(list.remove(position));
            }
            // Removing moved the next item here, so stepping on passes over it.
            position += usize::from(!packs || skips);
        }
        bins.push(bin);
    }
    bins
}

/// Takes items one by one from the position that `choose` gives for the number left.
fn drawn(list: Vec<usize>, mut choose: impl FnMut(usize) -> usize) -> Vec<usize> {
    let mut list = VecDeque::from(list);
    (0..list.len()).map(|_| list.remove(choose(list.len())).unwrap()).collect()
}

fn boxed(list: &[usize], groups: usize, size: usize, random: &mut ChaCha8Rng) -> Vec<usize> {
    let (mut order, length) = (Vec::new(), list.len() / groups);
    for group in 0..groups {
        let end = if group == groups - 1 { list.len() } else { (group + 1) * length };
        let mut unpacked = VecDeque::from(list[group * length..end].to_vec());
        while !unpacked.is_empty() {
            order.push(unpacked.swap_remove_front(below(random, size.min(unpacked.len()))).unwrap());
        }
    }
    order
}

fn geometric(
    instance: &Instance,
    mut list: Vec<usize>,
    norm: &str,
    k: usize,
    mut pick: impl FnMut(usize) -> usize,
) -> Bins {
    // Shares of the capacities, all multiplied by one common denominator.
    let denominator: BigInt = instance.capacities().iter().product();
    let factors: Vec<BigInt> =
        instance.capacities().iter().map(|&capacity| &denominator / capacity).collect();
    let cost = |item: usize, room: &[u64]| -> BigInt {
        let pairs = instance.item(item).iter().zip(room).zip(&factors);
        let pairs = pairs.map(|((&demand, &room), factor)| (demand * factor, room * factor));
        match norm {
            "dotp" => -pairs.map(|(demand, room)| demand * room).sum::<BigInt>(),
            "l2" => pairs.map(|(demand, room)| (demand - room).pow(2)).sum(),
            "l1" => pairs.map(|(demand, room)| room - demand).sum(),
            "linf" => pairs.map(|(demand, room)| room - demand).max().unwrap(),
            _ => panic!("no reference for {norm}"),
        }
    };
    let mut bins = Bins::new();
    while !list.is_empty() {
        let (mut bin, mut room) = (Vec::new(), instance.capacities().to_vec());
        loop {
            let mut fitting: Vec<usize> =
                list.iter().copied().filter(|&item| fits(instance.item(item), &room)).collect();
            fitting.sort_by_cached_key(|&item| cost(item, &room));
            if fitting.is_empty() {
                break;
            }
            let item = fitting[pick(k.min(fitting.len()))];
            take(instance.item(item), &mut room);
            list.retain(|&other| other != item);
            bin.push(item);
        }
        bins.push(bin);
    }
    bins
}

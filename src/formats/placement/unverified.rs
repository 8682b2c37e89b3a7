//! A packing as a file states it, and its verification in the words of the workload.

use std::borrow::Cow;

use crate::error::{Error, Result, bail};
use crate::formats::Workload;
use crate::formats::fleet::BinNames;
use crate::packing::problem::{Fleet, Packing, Problem, Violation, verify_placement};
use crate::wording::{counted, listed, printable, quoted};

#[derive(Default)]
pub(super) struct Placement {
    pub(super) bins: Vec<Vec<usize>>,
    /// What the file calls each bin, if not by its position.
    pub(super) labels: Vec<String>,
    /// The line on which each bin starts, if the format has lines.
    pub(super) lines: Vec<usize>,
    /// The name of each bin's type. If there are none, the labels must say what the bins are.
    pub(super) types: Vec<String>,
    /// The cost that the file claims.
    pub(super) claimed_cost: Option<f64>,
    /// The number of bins that the file claims.
    pub(super) claimed_bins: Option<usize>,
    /// The limit that the packing was made for.
    pub(super) max_items_per_bin: Option<usize>,
}

impl Placement {
    /// The packing, or the first violation in the workload's own names and units.
    pub(super) fn verify(&self, workload: &Workload) -> Result<Packing> {
        let bin_types = self.bin_types(workload)?;
        let fleet = self.fleet(&bin_types, workload);
        // Optional rules excuse no item from having a bin.
        let verify = |problem: Problem<'_>| verify_placement(&problem, &self.bins, &bin_types);
        let alone = workload.fleet().filter(|it| it.is_optional).map(|_| verify(workload.instance().into()));
        let packing = alone
            .transpose()
            .and_then(|_| verify(Problem::with_fleet(workload.instance(), fleet.as_deref())))
            .map_err(|violation| self.explain(&violation, &bin_types, workload))?;

        // The file must also agree with what it says about itself.
        if let Some(claimed) = self.claimed_bins.filter(|&claimed| claimed != self.bins.len()) {
            return Err(Error::failed_check(format!(
                "the file claims {}, but lists {}",
                counted(claimed, "bin"),
                self.bins.len()
            )));
        }
        // Other programs may have saved the cost as a float.
        let cost = workload.cost_as_text(packing.cost());
        let is_wrong =
            |claimed: &f64| cost.parse::<f64>().is_ok_and(|cost| (claimed - cost).abs() > 1e-12 * cost);
        if let Some(claimed) = self.claimed_cost.filter(|it| workload.pricing.is_some() && is_wrong(it)) {
            return Err(Error::failed_check(format!(
                "the file claims a cost of {claimed}, but its bins cost {cost}"
            )));
        }
        let limit = self.max_items_per_bin.unwrap_or(usize::MAX);
        match self.bins.iter().position(|items| items.len() > limit) {
            Some(bin) => Err(Error::failed_check(format!(
                "bin {bin} holds {} items; the file's own limit is {limit}",
                self.bins[bin].len()
            ))),
            None => Ok(packing),
        }
    }

    /// The fleet of the workload, with the cordoned hosts on which this placement only leaves what is there today.
    fn fleet<'a>(&self, bin_types: &[usize], workload: &'a Workload) -> Option<Cow<'a, Fleet>> {
        let mut fleet = Cow::Borrowed(workload.fleet()?);
        for (items, &host) in self.bins.iter().zip(bin_types).filter(|(items, _)| !items.is_empty()) {
            if items.iter().all(|&item| workload.rules.may_stay(workload.row_of(item), host)) {
                fleet.to_mut().bin_types[host].count = Some(1);
            }
        }
        Some(fleet)
    }

    /// The position of each bin's type in the workload's table of bins.
    fn bin_types(&self, workload: &Workload) -> Result<Vec<usize>> {
        let is_unnamed = self.types.is_empty() && self.labels.is_empty();
        let Some(fleet) = workload
            .fleet()
            .filter(|it| workload.pricing.is_some() && (it.bin_types.len() > 1 || !is_unnamed))
        else {
            return Ok(vec![0; self.bins.len()]);
        };
        let given = if self.types.is_empty() { &self.labels } else { &self.types };
        if given.len() != self.bins.len() {
            bail!(
                "with a table of bins, `bin_types` must name a type for each of the {}",
                counted(self.bins.len(), "bin")
            );
        }

        // A label is the name of a host, or that of a type with a number. With only one type, a number will do.
        let names = BinNames::new(fleet);
        let find = |name: &String| {
            let by_label = || names.get(name.rsplit_once('#')?.0);
            let only_type = (fleet.bin_types.len() == 1 && name.parse::<u64>().is_ok()).then_some(0);
            match names.get(name).or_else(|| by_label().or(only_type).filter(|_| self.types.is_empty())) {
                Some(position) => Ok(position as usize),
                None => names.find(name).map(|position| position as usize).map_err(Error::failed_check),
            }
        };
        given.iter().map(find).collect()
    }

    fn explain(&self, violation: &Violation, bin_types: &[usize], workload: &Workload) -> Error {
        // Bins and items are called what the user's files call them.
        let bin_name = |bin: usize| {
            let label = self.labels.get(bin).map_or_else(|| bin.to_string(), |label| printable(label));
            let of_type = self
                .types
                .get(bin)
                .filter(|_| workload.pricing.is_some())
                .map(|name| format!(" ({})", quoted(name)));
            format!("bin {label}{}", of_type.unwrap_or_default())
        };
        let item_name = |item: usize| match workload.item_name(item) {
            Some(name) => format!("item {item} ({})", quoted(name)),
            None => format!("item {item}"),
        };

        let type_name =
            |position: usize| quoted(workload.bin_types().get(position).map_or("", |it| it.name()));

        let (cause, bin) = match *violation {
            Violation::UnknownItem { item, bin } => {
                let items = counted(workload.instance().len(), "item");
                (
                    format!(
                        "{} holds item {item}, but there are only {items}, counted from 0",
                        bin_name(bin)
                    ),
                    Some(bin),
                )
            }
            Violation::RepeatedItem { item, first_bin, second_bin } => (
                format!(
                    "{} is packed twice, in {} and in {}",
                    item_name(item),
                    bin_name(first_bin),
                    bin_name(second_bin)
                ),
                Some(second_bin),
            ),
            Violation::MissingItem { item } => (format!("{} is in no bin", item_name(item)), None),
            Violation::EmptyBin { bin } => (format!("{} is empty", bin_name(bin)), Some(bin)),
            Violation::Overload { bin, dimension, load, capacity } => {
                let resource = &workload.resources[dimension];
                let (name, load, capacity) =
                    (quoted(&resource.name), resource.in_unit(load), resource.in_unit(capacity));
                (format!("{} is over capacity in {name}: {load} of {capacity}", bin_name(bin)), Some(bin))
            }
            Violation::UnknownBinType { bin } => (format!("{} has no type", bin_name(bin)), Some(bin)),
            Violation::OutOfStock { bin_type, count: 0, .. }
                if workload.rules.closed_hosts.contains(&bin_type) =>
            {
                let cause =
                    format!("{} is in maintenance or cordoned, so it takes no item", type_name(bin_type));
                (cause, bin_types.iter().position(|&it| it == bin_type))
            }
            Violation::OutOfStock { bin_type, used, count } => (
                format!(
                    "{} is used for {}, but its count is {count}",
                    type_name(bin_type),
                    counted(used, "bin")
                ),
                None,
            ),
            Violation::NotOnItsHost { item, host } => {
                (format!("{} is pinned to {}, but is not there", item_name(item), type_name(host)), None)
            }
            Violation::NotAllowed { item, bin } => {
                let reason = workload.rules.objection(workload.row_of(item), &[bin_types[bin] as u32]);
                let (item, reason) = (item_name(item), reason.unwrap_or_default());
                (
                    format!("{item} is in {}, whose type is not allowed for it: {reason}", bin_name(bin)),
                    Some(bin),
                )
            }
            Violation::NotApart { first_item, second_item, bin } => {
                let (first, second) = (item_name(first_item), item_name(second_item));
                let groups =
                    |item: usize| workload.fleet().into_iter().flat_map(move |it| &it.rules(item).groups);
                let common =
                    groups(first_item).filter(|group| groups(second_item).any(|other| other == *group));
                let reasons = listed(common.take(3).map(|&group| workload.rules.reason_for(group)));
                let shared = bin_name(bin);
                (
                    format!(
                        "{first} and {second} must be kept apart, but share {shared}; the rule is {reasons}"
                    ),
                    Some(bin),
                )
            }
            Violation::NotTogether { first_item, second_item } => {
                let bins =
                    [first_item, second_item].map(|item| self.bins.iter().position(|it| it.contains(&item)));
                let [here, there] = bins.map(|bin| bin.map_or_else(|| "no bin".to_owned(), bin_name));
                let (first, second) = (item_name(first_item), item_name(second_item));
                (
                    format!("{first} and {second} must be kept together, but are in {here} and in {there}"),
                    bins[1].or(bins[0]),
                )
            }
        };

        // Point to the line of the bin, in a format that has one line for each.
        let error = Error::failed_check(cause);
        match bin.and_then(|bin| self.lines.get(bin)) {
            Some(&line) => error.at_line(line),
            None => error,
        }
    }
}

#[cfg(any(feature = "cli", feature = "python"))]
impl Workload {
    /// With a table of bins, a packing is valid even if it leaves items out. Whoever verifies one is told so too.
    pub(crate) fn check_all_placed(&self, packing: &Packing) -> Result<()> {
        let unplaced = packing.unplaced();
        if unplaced.is_empty() {
            return Ok(());
        }
        let mut names: Vec<_> = unplaced.iter().map(|&item| self.name_or_position(item)).collect();
        names.dedup();
        let (items, names) =
            (counted(unplaced.len(), "item"), crate::wording::some_names(names.iter().map(AsRef::as_ref)));
        Err(Error::failed_check(format!(
            "the placement breaks no rule, but leaves {items} in no bin: {names}"
        )))
    }
}

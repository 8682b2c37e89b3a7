//! The pods of DaemonSets, which are no items. They take their requests off the nodes that they run on.

use std::collections::{BTreeMap, HashSet};

use super::eligibility::NodeTraits;
use super::node_rules::NodeList;
use super::pods::{Identity, POD, Pods, names_of};
use super::requests::Requests;
use crate::error::Result;
use crate::formats::Capacities;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::wording::{listed, quoted};

/// For each DaemonSet, its pods in the file, or else its template.
#[derive(Default)]
pub(super) struct DaemonSets(BTreeMap<Identity, Vec<Pods>>);

impl DaemonSets {
    pub(super) fn take_from(all: &mut Vec<Pods>) -> Self {
        let mut found = Self::default();
        for pods in all.extract_if(.., |pods| pods.daemon_set().is_some()) {
            found.0.entry(pods.daemon_set().unwrap_or(&pods.identity).clone()).or_default().push(pods);
        }
        found
    }

    pub(super) fn pods(&self) -> impl Iterator<Item = &Pods> {
        self.0.values().flatten()
    }

    /// The entry for what is unchecked, if any of their pods are still waiting for their nodes.
    pub(super) fn waiting(&self) -> Option<String> {
        let names = names_of(
            self.pods().filter(|it| it.identity[0] == POD && it.node().is_none()).map(|it| &it.identity),
        );
        (!names.is_empty()).then(|| format!("the pods of DaemonSets that do not run yet: {names}"))
    }

    /// Without a list of nodes, a DaemonSet comes off every bin or off none. This leaves out those that are not expected on
    /// an ordinary node, and returns the entry for what is unchecked then. `others` are the pods that are items.
    pub(super) fn leave_out_rare(&mut self, others: &[Pods]) -> Option<String> {
        let nodes = HashSet::<&str>::from_iter(others.iter().chain(self.pods()).filter_map(Pods::node)).len();
        let is_rare = |_: &Identity, members: &mut Vec<Pods>| {
            let own_nodes = HashSet::<&str>::from_iter(members.iter().filter_map(Pods::node)).len();
            let is_choosy = !members.iter().any(|it| it.needs.selects(&NodeTraits::plain("", false)));
            if own_nodes == 0 { is_choosy } else { own_nodes < nodes && (is_choosy || 2 * own_nodes < nodes) }
        };
        let rare: Vec<Identity> = self.0.extract_if(.., is_rare).map(|(identity, _)| identity).collect();
        (!rare.is_empty())
            .then(|| format!("the DaemonSets that run on only some nodes: {}", names_of(rare.iter())))
    }

    /// What they take of each resource on each node, or on every bin if there is no list of nodes. `others` are the pods
    /// that are items.
    pub(super) fn overheads(
        &self,
        capacities: &Capacities,
        nodes: Option<&NodeList<'_>>,
        others: &[Pods],
    ) -> Result<Vec<Vec<Quantity>>> {
        let mut sums = vec![vec![Quantity::ZERO; capacities.0.len()]; nodes.map_or(1, |it| it.nodes.len())];
        let in_use: HashSet<u32> =
            others.iter().chain(self.pods()).filter_map(|pods| nodes?.node_of(pods)).collect();
        for members in self.0.values() {
            let mut largest = Requests::default();
            members.iter().for_each(|pods| largest.raise_to(&pods.requests));
            let requests = nodes.map_or_else(
                || vec![Some(&largest)],
                |nodes| on_each_node(members, &largest, nodes, &in_use),
            );
            for (sums, requests) in sums.iter_mut().zip(requests) {
                for (sum, name) in sums.iter_mut().zip(capacities.names()) {
                    *sum = sum.plus(requests.map_or(Quantity::ZERO, |it| it.of_one_pod(name)))?;
                }
            }
        }
        Ok(sums)
    }

    pub(super) fn note(&self, capacities: &Capacities, overheads: &[Vec<Quantity>]) -> Option<String> {
        let taken = capacities.0.iter().zip(capacities.names()).enumerate().filter_map(
            |(dimension, (capacity, name))| {
                let most = overheads.iter().map(|it| it[dimension]).fold(Quantity::ZERO, Quantity::max);
                let in_unit = |unit: Unit| {
                    most.converted(Unit::NONE, unit)
                        .filter(|it| it.decimals <= 3)
                        .map(|it| format!("{it}{}", unit.symbol))
                };
                let shown = in_unit(capacity.unit)
                    .or_else(|| in_unit(Unit::MEBI))
                    .unwrap_or_else(|| most.to_string());
                (most.digits > 0).then(|| format!("{shown} of {}", quoted(name)))
            },
        );
        let taken = Some(listed(taken)).filter(|it| !it.is_empty());
        let names = names_of(self.0.keys());
        (!self.0.is_empty()).then(|| match taken {
            None => format!("DaemonSets take nothing off the capacity of any bin: {names}"),
            Some(taken) if overheads.iter().all(|it| *it == overheads[0]) => {
                format!("DaemonSets run on every node, and take {taken} off each bin's capacity: {names}")
            }
            Some(taken) => format!("DaemonSets take up to {taken} off the nodes that they run on: {names}"),
        })
    }
}

/// The requests of one DaemonSet on each node. Its running pods show that for the nodes `in_use`, and its rules for the
/// others: see `NodeShouldRunDaemonPod` in `pkg/controller/daemon/daemon_controller.go`.
fn on_each_node<'a>(
    members: &'a [Pods],
    largest: &'a Requests,
    list: &NodeList<'_>,
    in_use: &HashSet<u32>,
) -> Vec<Option<&'a Requests>> {
    let (templates, pods): (Vec<&Pods>, Vec<&Pods>) = members.iter().partition(|it| it.identity[0] != POD);
    let running: Vec<&Pods> = pods.into_iter().filter(|it| it.node().is_some()).collect();
    let by_rules = |(node, position)| {
        let may_run = |pods: &&Pods| pods.needs.selects(node) && pods.needs.tolerates(node);
        let is_expected = !in_use.contains(&position) && running.first().is_some_and(may_run);
        (is_expected || templates.iter().any(may_run)).then_some(largest)
    };
    let mut requests: Vec<Option<&Requests>> = list.nodes.iter().zip(0..).map(by_rules).collect();
    for pods in running {
        list.node_of(pods).into_iter().for_each(|node| requests[node as usize] = Some(&pods.requests));
    }
    requests
}

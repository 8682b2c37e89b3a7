//! Translating what pods ask of their nodes into pins and allowed hosts.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::eligibility::{Needs, NodeTraits};
use super::objects::{NODE_FIELD, Pods};
use super::scheduling::{NODE_AFFINITY, NODE_NAME, NODE_SELECTOR};
use crate::formats::fleet::{HostRule, HostRules};

/// The nodes that are the bins, in their order.
pub(super) struct NodeList<'a> {
    pub(super) nodes: &'a [NodeTraits],
    positions: HashMap<&'a str, u32>,
    /// If no node has any, nothing is known about what a selector would find.
    has_labels: bool,
}

impl<'a> NodeList<'a> {
    pub(super) fn new(nodes: &'a [NodeTraits]) -> Self {
        let positions = nodes.iter().map(|node| node.name.as_str()).zip(0..).collect();
        Self { nodes, positions, has_labels: nodes.iter().any(NodeTraits::has_labels) }
    }

    /// The node that a pod runs on, or that a template names.
    pub(super) fn node_of(&self, pods: &Pods) -> Option<u32> {
        self.positions.get(pods.fields[NODE_FIELD].as_str()).copied()
    }

    pub(super) fn checks(&self, rule: &str) -> bool {
        rule == NODE_NAME || (self.has_labels && [NODE_SELECTOR, NODE_AFFINITY].contains(&rule))
    }

    /// One rule for each row of pods.
    pub(super) fn rules(&self, all: &[Pods]) -> HostRules {
        let mut rules = HostRules::default();
        let mut known: HashMap<*const Needs, usize> = HashMap::new();
        // A cordoned node is no bin at all, unless a static pod keeps it in use.
        let held = all.iter().filter(|pods| pods.is_static()).filter_map(|pods| self.node_of(pods));
        let closed: HashSet<u32> = held.filter(|&node| self.nodes[node as usize].is_cordoned).collect();
        for pods in all {
            let (node, is_bound) = (self.node_of(pods), pods.rules.contains(&NODE_NAME));
            let rule = match node {
                Some(node) if pods.is_static() => HostRule::Pinned(node),
                // A template that names its node passes the scheduler by.
                _ if is_bound => HostRule::Allowed(rules.set_of(Vec::from_iter(node))),
                _ => {
                    let set = *known
                        .entry(Rc::as_ptr(&pods.needs))
                        .or_insert_with(|| rules.set_of(self.eligible(&pods.needs, &closed)));
                    // These rules hold when a pod is scheduled, so one that runs may always stay where it is.
                    HostRule::Allowed(node.map_or(set, |node| rules.with_host(set, node)))
                }
            };
            rules.of_rows.push(rule);
        }
        rules
    }

    fn eligible(&self, needs: &Needs, closed: &HashSet<u32>) -> Vec<u32> {
        let is_eligible =
            |node: &NodeTraits| needs.tolerates(node) && (!self.has_labels || needs.selects(node));
        self.nodes
            .iter()
            .zip(0..)
            .filter(|(node, position)| is_eligible(node) && !closed.contains(position))
            .map(|(_, position)| position)
            .collect()
    }
}

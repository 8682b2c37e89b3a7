//! Kubernetes objects as rows: one for each pod, or for each object that makes pods. Nodes are read as hosts.

mod cluster;
mod daemon_sets;
mod documents;
mod eligibility;
mod helm;
mod inventory;
mod node_rules;
mod nodes;
mod objects;
mod ownership;
mod reader;
mod requests;
mod scheduling;
mod values;

pub(super) use cluster::Cluster;
pub(super) use documents::looks_like_kubernetes;
pub(super) use eligibility::NodeTraits;
pub(super) use nodes::Nodes;
pub(super) use reader::read;

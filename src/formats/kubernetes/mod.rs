//! Kubernetes objects as rows: one for each pod, or for each object that makes pods. Nodes are read as hosts.

mod cluster;
mod daemon_sets;
mod documents;
mod eligibility;
mod folder;
mod helm;
mod inventory;
mod label_index;
mod neighbours;
mod node_rules;
mod nodes;
mod objects;
mod ownership;
mod pods;
mod reader;
mod requests;
mod scheduling;
mod selectors;
mod separation;
mod translation;
mod values;

pub(super) use cluster::Cluster;
pub(super) use documents::{Part, looks_like_kubernetes};
pub(super) use eligibility::NodeTraits;
pub(super) use folder::ObjectFiles;
pub(super) use nodes::Nodes;
pub(super) use reader::read;

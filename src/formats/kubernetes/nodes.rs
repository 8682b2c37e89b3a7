//! Kubernetes nodes as hosts, with their allocatable resources.

use serde_json::Value;

use super::documents::{self, Part};
use super::eligibility::NodeTraits;
use super::requests::{Requests, is_in_bytes};
use super::values::{elements, is_true};
use crate::error::{Error, Result, bail, error};
use crate::formats::ReadOptions;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::fleet::{BinRow, BinRows};
use crate::formats::meaning::{Origin, Outline, Sample};
use crate::formats::options::Filter;
use crate::formats::rows::Row;
use crate::wording::{counted, listed, quoted, some_names};

pub(in crate::formats) struct Nodes {
    nodes: Vec<Node>,
    pub(in crate::formats) notes: Vec<String>,
}

struct Node {
    line: usize,
    allocatable: Requests,
    traits: NodeTraits,
    is_unready: bool,
    /// Its value for each condition of the options.
    fields: Row,
}

impl Node {
    fn read(value: &Value, line: usize, options: &ReadOptions) -> Result<Self> {
        let (traits, status) = (NodeTraits::read(value), &value["status"]);
        let allocatable = Requests::read(status, "allocatable").and_then(|it| match it.0.is_empty() {
            true => Err(error!("it has no `status.allocatable`")),
            false => Ok(it),
        });

        let mut fields = Row::default();
        options.file.conditions.iter().for_each(|condition| fields.push(traits.field(&condition.column)));
        Ok(Self {
            line,
            allocatable: allocatable
                .map_err(|error| error.about(format_args!("Node {}", quoted(&traits.name))).at_line(line))?,
            traits,
            is_unready: elements(&status["conditions"])
                .any(|it| it["type"] == "Ready" && !is_true(&it["status"])),
            fields,
        })
    }
}

impl Nodes {
    pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<Self> {
        let (mut nodes, mut others): (Vec<Node>, usize) = (Vec::new(), 0);
        documents::for_each_object(&Part::alone(text), &mut |value, line, kind_of_list| {
            if value["kind"].as_str().or(kind_of_list).map(str::trim) == Some("Node") {
                nodes.push(Node::read(value, line, options)?);
            } else {
                others += 1;
            }
            Ok(())
        })?;
        if nodes.is_empty() {
            bail!("the file has no Node; `kubectl get nodes -o json` lists them");
        }

        // A condition may be about the name or a label.
        let filter = Filter::new(&options.file.conditions, |name| {
            let column = options.file.conditions.iter().position(|it| it.column == name);
            let column = column.filter(|&at| nodes.iter().any(|node| !node.fields.text(at).is_empty()));
            column.map(Some).ok_or_else(|| no_such_label(name))
        })?;
        let (conditions, left_out) =
            (listed(&options.file.conditions), nodes.extract_if(.., |it| !filter.keeps(&it.fields)).count());
        if nodes.is_empty() {
            bail!("no node is left by {conditions}");
        }
        let notes = [
            (others > 0).then(|| format!("left out {} of another kind than Node", counted(others, "object"))),
            (left_out > 0).then(|| format!("left out {} by {conditions}", counted(left_out, "node"))),
        ];
        Ok(Self { nodes, notes: notes.into_iter().flatten().collect() })
    }

    /// A column for each resource that a node lists. Sizes are given in Gi, so that the answer shows them so.
    pub(in crate::formats) fn outline(&self, options: &ReadOptions) -> Result<Outline> {
        let mut sample = Sample::of_rows(self.nodes.len());
        for (row, node) in self.nodes.iter().enumerate() {
            for (name, &amount) in &node.allocatable.0 {
                let unit = if is_in_bytes(name) { Unit::GIBI } else { Unit::NONE };
                let amount = amount.approximate() / unit.approximate();
                sample.add(name, row, &format!("{amount:.6}{}", unit.symbol));
            }
        }
        sample.outline(Origin::Kubernetes, true, options)
    }

    pub(in crate::formats) fn traits(&self) -> Vec<NodeTraits> {
        self.nodes.iter().map(|node| node.traits.clone()).collect()
    }

    /// One host for each node. A node has none of a resource that it does not list.
    pub(in crate::formats) fn rows<'a>(
        &self,
        resources: impl Iterator<Item = &'a str> + Clone,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<BinRows> {
        let labels: Vec<&String> = options.labels_of_bins().collect();
        if let Some(label) =
            labels.iter().find(|it| self.nodes.iter().all(|node| node.traits.field(it).is_empty()))
        {
            return Err(no_such_label(label));
        }
        notes.extend_from_slice(&self.notes);
        let unready =
            some_names(self.nodes.iter().filter(|it| it.is_unready).map(|it| it.traits.name.as_str()));
        notes.extend(
            (!unready.is_empty())
                .then(|| format!("not ready, but used unless a taint forbids it: {unready}")),
        );

        let row = |node: &Node| BinRow {
            line: node.line,
            capacities: resources.clone().map(|name| node.allocatable.get(name)).collect(),
            name: node.traits.name.clone(),
            cost: Quantity::new(1, 0),
            count: Some(1),
            is_cordoned: node.traits.is_cordoned,
            labels: labels.iter().map(|label| node.traits.field(label).to_owned()).collect(),
        };
        BinRows::new(self.nodes.iter().map(row).collect(), false)
    }
}

fn no_such_label(label: &str) -> Error {
    error!("{} is no label of any node, and not `name`", quoted(label))
}

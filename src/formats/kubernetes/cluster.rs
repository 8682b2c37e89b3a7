//! Which pods of a file need a place, and what they request.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::daemon_sets::DaemonSets;
use super::documents::Part;
use super::inventory::Inventory;
use super::ownership;
use super::pods::{FIELDS, Identity, NAME_FIELD, NODE_FIELD, PHASE_FIELD, Pods, names_of};
use super::requests::{SLOTS, is_in_bytes};
use crate::error::{Result, bail, error};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::meaning::{Origin, Outline, ROWS_SAMPLED, Sample, same_heading};
use crate::formats::options::{Filter, Purpose};
use crate::formats::rows::{CellKind, Grid, Row, Sheet};
use crate::formats::{Capacities, ReadOptions};
use crate::wording::{counted, listed, quoted};

/// Resources that a node has whether or not a pod asks for them, as are those with a domain.
const STANDARD: [&str; 4] = ["cpu", "memory", "ephemeral-storage", SLOTS];
/// Every node has a limit on its pods, which may be as low as this. It is the default of Azure's own networking.
const FEW_PODS: u64 = 30;

/// The pods of a file that need a place, each counted once.
pub(in crate::formats) struct Cluster {
    pub(super) pods: Vec<Pods>,
    /// For each rule of the options, the field of a pod that states it.
    rule_fields: Vec<(Purpose, usize)>,
    pub(super) daemon_sets: DaemonSets,
    pub(super) notes: Vec<String>,
    pub(super) unchecked: Vec<String>,
    /// The rules that have been translated, in the same words.
    pub(super) checked: Vec<String>,
}

impl Cluster {
    pub(in crate::formats) fn read(files: &[Part<'_>], options: &ReadOptions) -> Result<Self> {
        let field = |name: &str| FIELDS.iter().position(|field| same_heading(field, name));
        let rule_columns = options.annotations();
        let columns = options
            .file
            .conditions
            .iter()
            .map(|it| &it.column)
            .chain(rule_columns.iter().map(|it| &it.column));
        let labels: Vec<&str> = columns.map(String::as_str).filter(|it| field(it).is_none()).collect();

        let mut inventory = Inventory::read(files, &labels)?;
        let unchecked = inventory.unseen_pods();
        let pods = std::mem::take(&mut inventory.pods);

        // A condition or a rule may name a field or a label.
        let locate = |name: &str| {
            let label = || Some(FIELDS.len() + labels.iter().position(|&label| label == name)?);
            let column =
                field(name).or_else(|| label().filter(|&at| pods.iter().any(|it| !it.fields[at].is_empty())));
            column.ok_or_else(|| {
                error!("{} is no label of any pod, and not one of {}", quoted(name), listed(FIELDS))
            })
        };
        let rule_fields: Vec<(Purpose, usize)> =
            rule_columns.iter().map(|it| Ok((it.purpose, locate(&it.column)?))).collect::<Result<_>>()?;

        let chosen_by = |fields: &dyn Fn(usize) -> bool| {
            Filter::new(&options.file.conditions, |name| {
                Ok(Some(locate(name)?).filter(|&field| fields(field)))
            })
        };
        let is_of_running_pod = |field: usize| [NODE_FIELD, PHASE_FIELD].contains(&field);
        let (by_object, by_state) =
            (chosen_by(&|it| !is_of_running_pod(it))?, chosen_by(&is_of_running_pod)?);

        // Leave out what needs no room, and what would be counted twice. A pod that is left out for its node or its phase
        // still exists, so its template must not bring it back.
        let (notes, conditions) = (Vec::new(), listed(&options.file.conditions));
        let mut cluster = Self {
            pods,
            rule_fields,
            daemon_sets: DaemonSets::default(),
            notes,
            unchecked,
            checked: Vec::new(),
        };
        cluster.notes.extend(
            inventory.other_kinds().map(|kinds| format!("left out the objects of other kinds: {kinds}")),
        );
        let repeats = Some(inventory.repeats).filter(|&it| it > 0).map(|it| counted(it, "object"));
        cluster.notes.extend(repeats.map(|it| format!("left out {it} whose `uid` has come before")));
        cluster.choose(&by_object, &conditions)?;
        cluster.leave_out(|pods| pods.is_finished, "that had finished");
        cluster.leave_out(|pods| pods.copies == 0, "with no pod to run");
        cluster.count_once();
        cluster.choose(&by_state, &conditions)?;

        cluster.unchecked.extend(inventory.unseen_requests(&cluster.pods));
        cluster.daemon_sets = DaemonSets::take_from(&mut cluster.pods);
        cluster.note_repeats();
        Ok(cluster)
    }

    fn choose(&mut self, filter: &Filter, conditions: &str) -> Result<()> {
        let is_left_out = |pods: &Pods| {
            let mut row = Row::default();
            pods.fields.iter().for_each(|field| row.push(field));
            !filter.keeps(&row)
        };
        if !self.pods.is_empty() && self.pods.iter().all(is_left_out) {
            bail!("no pod is left by {conditions}");
        }
        let has_daemons = self.pods.iter().any(|pods| pods.daemon_set().is_some() && is_left_out(pods));
        let daemons =
            if has_daemons { ", with DaemonSets that now take nothing off the capacity" } else { "" };
        self.leave_out(is_left_out, &format!("by {conditions}{daemons}"));
        Ok(())
    }

    pub(super) fn leave_out(&mut self, is_left_out: impl Fn(&Pods) -> bool, reason: &str) {
        let left_out: Vec<Pods> = self.pods.extract_if(.., |pods| is_left_out(pods)).collect();
        if !left_out.is_empty() {
            let names = names_of(left_out.iter().map(|pods| &pods.identity));
            self.notes.push(format!("left out {} {reason}: {names}", counted(left_out.len(), "object")));
        }
    }

    /// Pods take the place of their owner, so the items keep their order whether or not the file has the pods.
    fn count_once(&mut self) {
        let tops = ownership::top_owners(&self.pods);
        ownership::count_once(&mut self.pods, &tops);
        let owners: Vec<Identity> = tops.iter().map(|&top| self.pods[top].identity.clone()).collect();
        self.pods.iter_mut().zip(owners).for_each(|(pods, owner)| pods.top_owner = owner);

        let mut ordered: Vec<(usize, Pods)> = tops.into_iter().zip(std::mem::take(&mut self.pods)).collect();
        ordered.sort_by_key(|&(top, _)| top);
        self.pods = ordered.into_iter().map(|(_, pods)| pods).collect();
        self.leave_out(|pods| pods.copies == 0, "whose pods or owners in the file are counted instead");
    }

    pub(super) fn is_pinned_by_node(&self) -> bool {
        self.rule_fields.contains(&(Purpose::Pins, NODE_FIELD))
    }

    /// The items, and then the pods of DaemonSets.
    pub(super) fn all_pods(&self) -> impl Iterator<Item = &Pods> {
        self.pods.iter().chain(self.daemon_sets.pods())
    }

    fn requested(&self) -> BTreeSet<&str> {
        self.all_pods().flat_map(|pods| pods.requests.0.keys().map(String::as_str)).collect()
    }

    /// A column for each resource that every pod takes, and for any other that is requested.
    pub(super) fn outline(&self, options: &ReadOptions) -> Result<Outline> {
        let mut sample = Sample::of_rows(ROWS_SAMPLED);
        for name in self.requested().into_iter().chain(["cpu", "memory", SLOTS]).collect::<BTreeSet<&str>>() {
            let demands =
                self.all_pods().map(|pods| pods.requests.of_one_pod(name)).filter(|it| it.digits > 0);
            sample.add(name, 0, "");
            demands
                .take(ROWS_SAMPLED + 1)
                .enumerate()
                .for_each(|(row, it)| sample.add(name, row, &spelt(it, name)));
        }
        sample.outline(Origin::Kubernetes, true, options)
    }

    fn note_repeats(&mut self) {
        let mut seen: HashSet<&Identity> = HashSet::new();
        let repeats =
            self.pods.iter().map(|pods| &pods.identity).filter(|it| !it[2].is_empty() && !seen.insert(it));
        let names = names_of(repeats);
        if !names.is_empty() {
            self.notes.push(format!(
                "counted each time, although Kubernetes keeps only one object of a name: {names}"
            ));
        }
    }

    /// Refuses a capacity for what is no resource, lists the requests without a capacity, and notes the pods
    /// that request too little to take any room.
    pub(super) fn check_resources(&mut self, capacities: &Capacities, options: &ReadOptions) -> Result<()> {
        let requested = self.requested();

        // An unknown name is probably a slip, unless it is an extended resource or a size of huge pages.
        for name in capacities.names().filter(|name| !name.contains('/') && !name.starts_with("hugepages-")) {
            if !requested.iter().chain(&STANDARD).any(|known| known.eq_ignore_ascii_case(name)) {
                let known: BTreeSet<String> =
                    requested.iter().chain(&STANDARD).map(|it| quoted(it)).collect();
                bail!(
                    "no pod requests {}; the resources are {}",
                    quoted(name),
                    listed(known.iter().take(40))
                );
            }
        }

        // Say which requests have no capacity to count against.
        let ignored =
            requested.iter().filter(|it| !capacities.names().any(|name| name.eq_ignore_ascii_case(it)));
        let ignored: Vec<String> = ignored.map(|name| format!("the requests for {}", quoted(name))).collect();
        self.unchecked.extend(ignored);
        let is_limited = capacities.names().any(|name| name.eq_ignore_ascii_case(SLOTS));
        if !is_limited && options.file.max_items_per_bin.is_none() && self.may_crowd_a_node(capacities) {
            self.unchecked
                .push(format!("the limit on the `{SLOTS}` of a node, for which the bins have no capacity"));
        }

        // A pod that requests no CPU or no memory fits anywhere, which is seldom meant.
        for name in
            capacities.names().filter(|name| STANDARD[..2].iter().any(|it| it.eq_ignore_ascii_case(name)))
        {
            let idle = names_of(
                self.pods.iter().filter(|it| it.requests.get(name).digits == 0).map(|it| &it.identity),
            );
            self.notes
                .extend((!idle.is_empty()).then(|| format!("no {} is requested by {idle}", quoted(name))));
        }
        Ok(())
    }

    /// Whether each resource has room for more than a few of the pods that ask least of it.
    fn may_crowd_a_node(&self, capacities: &Capacities) -> bool {
        capacities.0.iter().zip(capacities.names()).all(|(capacity, name)| {
            let mut demands: Vec<(f64, u64)> =
                self.pods.iter().map(|it| (it.requests.get(name).approximate(), it.copies)).collect();
            demands.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let each = demands.into_iter().flat_map(|(demand, copies)| (0..copies).map(move |_| demand));
            let least: Vec<f64> = each.take(FEW_PODS as usize + 1).collect();
            least.len() as u64 > FEW_PODS && least.iter().sum::<f64>() <= capacity.quantity.approximate()
        })
    }

    /// Rows of `name`, `node`, `count`, these resources and the rules. A name that several namespaces use gets its
    /// own in front.
    pub(in crate::formats) fn sheet<'a>(&self, resources: impl Iterator<Item = &'a str>) -> Sheet<'static> {
        let headings: Vec<String> =
            ["name", "node", "count"].into_iter().chain(resources).map(str::to_owned).collect();
        let mut namespaces: HashMap<&str, HashSet<&str>> = HashMap::new();
        self.pods.iter().for_each(|Pods { identity: [_, space, name], .. }| {
            _ = namespaces.entry(name).or_default().insert(space)
        });
        let mut grid = Grid::default();
        for pods @ Pods { identity: [_, space, name], fields, .. } in &self.pods {
            let name =
                if namespaces[name.as_str()].len() > 1 { format!("{space}/{name}") } else { name.clone() };
            let demands =
                headings[3..].iter().map(|resource| spelt(pods.requests.of_one_pod(resource), resource));
            grid.start_row(pods.line);
            let cells =
                [name, fields[NODE_FIELD].clone(), pods.copies.to_string()].into_iter().chain(demands);
            // As what to keep apart or together, a name stands for the replicas of one object in one namespace.
            let rules = self.rule_fields.iter().map(|&rule| match rule {
                (Purpose::Apart | Purpose::Together, NAME_FIELD) => pods.top_owner[1..].join("/"),
                (_, field) => fields[field].clone(),
            });
            let cells = cells.chain(rules);
            cells.enumerate().for_each(|(column, cell)| grid.push(column, &cell, CellKind::TEXT));
        }
        grid.under(headings)
    }
}

/// Writes an amount with a unit, so that the rules for rows do not ask whether one was left out.
fn spelt(amount: Quantity, resource: &str) -> String {
    let unit = match resource.to_lowercase().as_str() {
        "cpu" => Unit::MILLI,
        name if is_in_bytes(name) => Unit::BYTE,
        _ => Unit::NONE,
    };
    amount.converted(Unit::NONE, unit).map_or_else(|| amount.to_string(), |it| format!("{it}{}", unit.symbol))
}

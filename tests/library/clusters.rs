//! Small random clusters, held to a plain statement of the scheduler's rules that shares nothing with the reader.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use vecpack::formats::{BinTable, ReadOptions, parse, parse_packing};
use vecpack::{SolveOptions, solve, verify_certificate};

use crate::strategies::seeded;

const REQUIRED: &str = "requiredDuringSchedulingIgnoredDuringExecution";

#[derive(Debug, Clone)]
struct Node {
    zone: u8,
    is_tainted: bool,
    /// What it has beyond the needs of the pods that are put on it.
    spare_cpu: u32,
}

#[derive(Debug, Clone)]
struct Pod {
    cpu: u32,
    namespace: u8,
    app: u8,
    /// The zone that it wants, or the one that it refuses.
    zone: Option<(bool, u8)>,
    tolerates: bool,
    /// The app that it avoids, and whether it does so in all namespaces.
    avoids: Option<(u8, bool)>,
    /// A port, and an address or 0 for all.
    port: Option<(u8, u8)>,
    state: State,
    /// The first node that is tried for it.
    wish: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum State {
    Pending,
    Running,
    Static,
}

#[derive(Debug)]
struct Cluster {
    nodes: Vec<Node>,
    /// Each pod with a node on which it keeps all rules.
    pods: Vec<(Pod, usize)>,
    daemon: Option<Pod>,
}

impl Pod {
    fn may_use(&self, node: &Node) -> bool {
        self.zone.is_none_or(|(is_wanted, zone)| is_wanted == (zone == node.zone))
            && (self.tolerates || !node.is_tainted)
    }

    fn repels(&self, other: &Pod) -> bool {
        let is_avoided = |(app, everywhere): (u8, bool)| {
            app == other.app && (everywhere || self.namespace == other.namespace)
        };
        let collide = |((port, address), (other_port, other_address)): ((u8, u8), (u8, u8))| {
            port == other_port && (address == 0 || other_address == 0 || address == other_address)
        };
        self.avoids.is_some_and(is_avoided) || self.port.zip(other.port).is_some_and(collide)
    }

    fn spec(&self) -> Value {
        let port =
            |(port, address): (u8, u8)| json!({"hostPort": 80 + port, "hostIP": format!("0.0.0.{address}")});
        let container = json!({"resources": {"requests": {"cpu": self.cpu}}, "ports": Vec::from_iter(self.port.map(port))});
        let mut spec = json!({"containers": [container]});
        match self.zone {
            Some((true, zone)) => spec["nodeSelector"] = json!({"zone": zone.to_string()}),
            Some((false, zone)) => {
                let test = json!({"key": "zone", "operator": "NotIn", "values": [zone.to_string()]});
                spec["affinity"]["nodeAffinity"][REQUIRED] =
                    json!({"nodeSelectorTerms": [{"matchExpressions": [test]}]});
            }
            None => {}
        }
        if self.tolerates {
            spec["tolerations"] = json!([{"key": "special", "operator": "Exists"}]);
        }
        if let Some((app, everywhere)) = self.avoids {
            spec["affinity"]["podAntiAffinity"][REQUIRED] = json!([{
                "labelSelector": {"matchLabels": {"app": app.to_string()}},
                "namespaceSelector": everywhere.then(|| json!({})),
                "topologyKey": "kubernetes.io/hostname",
            }]);
        }
        spec
    }
}

impl Cluster {
    /// Schedules the pods one by one, and drops those that no node takes.
    fn schedule(nodes: Vec<Node>, pods: Vec<Pod>, daemon: Option<Pod>) -> Self {
        let daemon = daemon.map(|it| Pod { avoids: None, port: None, ..it });
        let mut cluster = Self { nodes, pods: Vec::new(), daemon };
        for pod in pods {
            let mut nodes = (0..cluster.nodes.len()).map(|step| (pod.wish + step) % cluster.nodes.len());
            let found = nodes.find(|&node| {
                let mut neighbours = cluster.pods.iter().filter(|it| it.1 == node).map(|it| &it.0);
                (pod.state == State::Static || pod.may_use(&cluster.nodes[node]))
                    && !neighbours.any(|other| pod.repels(other) || other.repels(&pod))
            });
            cluster.pods.extend(found.map(|node| (pod, node)));
        }
        cluster
    }

    fn load(&self, node: usize, places: &[usize]) -> u32 {
        let pods = self.pods.iter().zip(places).filter(|it| *it.1 == node).map(|it| &it.0.0);
        pods.chain(self.daemon.iter().filter(|it| it.may_use(&self.nodes[node]))).map(|pod| pod.cpu).sum()
    }

    fn places(&self) -> Vec<usize> {
        self.pods.iter().map(|it| it.1).collect()
    }

    fn capacity(&self, node: usize) -> u32 {
        self.load(node, &self.places()) + self.nodes[node].spare_cpu
    }

    fn allows(&self, places: &[usize]) -> bool {
        let is_content = |(position, (pod, home)): (usize, &(Pod, usize))| {
            let node = places[position];
            let mut others = (0..places.len()).filter(|&it| it != position && places[it] == node);
            (if pod.state == State::Static { node == *home } else { pod.may_use(&self.nodes[node]) })
                && !others.any(|other| pod.repels(&self.pods[other].0))
        };
        self.pods.iter().enumerate().all(is_content)
            && (0..self.nodes.len()).all(|node| self.load(node, places) <= self.capacity(node))
    }

    fn objects(&self) -> String {
        let pod = |(position, (pod, node)): (usize, &(Pod, usize))| {
            let metadata = json!({
                "name": format!("p{position}"),
                "namespace": format!("s{}", pod.namespace),
                "labels": {"app": pod.app.to_string()},
                "annotations": {"kubernetes.io/config.mirror": (pod.state == State::Static).then_some("x")},
            });
            let mut spec = pod.spec();
            spec["nodeName"] = json!((pod.state != State::Pending).then(|| format!("n{node}")));
            json!({"kind": "Pod", "metadata": metadata, "spec": spec})
        };
        let daemon = |it: &Pod| json!({"kind": "DaemonSet", "metadata": {"name": "d"}, "spec": {"template": {"spec": it.spec()}}});
        Value::from_iter(self.pods.iter().enumerate().map(pod).chain(self.daemon.iter().map(daemon)))
            .to_string()
    }

    fn options(&self) -> ReadOptions {
        let node = |(position, node): (usize, &Node)| {
            json!({
                "kind": "Node",
                "metadata": {"name": format!("n{position}"), "labels": {"zone": node.zone.to_string()}},
                "spec": {"taints": Vec::from_iter(node.is_tainted.then(|| json!({"key": "special", "effect": "NoSchedule"})))},
                "status": {"allocatable": {"cpu": self.capacity(position)}},
            })
        };
        ReadOptions::default()
            .bins(BinTable::new(Value::from_iter(self.nodes.iter().enumerate().map(node)).to_string()))
    }
}

fn pod() -> impl Strategy<Value = Pod> {
    let state = prop_oneof![4 => Just(State::Pending), 4 => Just(State::Running), 1 => Just(State::Static)];
    let of_nodes = (weighted(0.3, (any::<bool>(), 0..2_u8)), any::<bool>());
    let of_pods = (weighted(0.35, (0..3_u8, any::<bool>())), weighted(0.25, (0..2_u8, 0..3_u8)));
    (1..4_u32, 0..2_u8, 0..3_u8, of_nodes, of_pods, state, 0..4_usize).prop_map(
        |(cpu, namespace, app, (zone, tolerates), (avoids, port), state, wish)| Pod {
            cpu,
            namespace,
            app,
            zone,
            tolerates,
            avoids,
            port,
            state,
            wish,
        },
    )
}

fn cluster() -> impl Strategy<Value = Cluster> {
    let node = (0..2_u8, prop::bool::weighted(0.25), 1..8_u32)
        .prop_map(|(zone, is_tainted, spare_cpu)| Node { zone, is_tainted, spare_cpu });
    (vec(node, 2..=4), vec(pod(), 2..=8), weighted(0.4, pod()))
        .prop_map(|(nodes, pods, daemon)| Cluster::schedule(nodes, pods, daemon))
        .prop_filter("some pod has a node", |cluster| !cluster.pods.is_empty())
}

/// Returns what the cluster has shown. `moves` are pods that are put on other nodes, one at a time.
fn hold_to_the_scheduler(
    cluster: &Cluster,
    moves: &[(usize, usize)],
) -> Result<Vec<&'static str>, TestCaseError> {
    let options = cluster.options();
    let workload = parse(cluster.objects().as_bytes(), &options).unwrap();
    let is_accepted = |places: &[usize]| {
        let rows: String = places.iter().enumerate().map(|(pod, node)| format!("p{pod},n{node}\n")).collect();
        parse_packing(format!("name,node\n{rows}").as_bytes(), &workload, &options).is_ok()
    };
    prop_assert!(cluster.allows(&cluster.places()) && is_accepted(&cluster.places()));

    let solution = solve(&workload, SolveOptions::default().effort(30).threads(1).certificate(true)).unwrap();
    prop_assert_eq!((solution.unplaced_bound(), solution.unplaced().len()), (0, 0));
    prop_assert_eq!(verify_certificate(&workload, solution.certificate().unwrap()), Ok(()));

    // Only an anti-affinity can be beyond what is checked here. If it is not, vecpack and the scheduler agree on everything.
    let is_complete = workload.unchecked().is_empty();
    prop_assert!(workload.unchecked().iter().all(|it| it.contains("podAntiAffinity")));
    let nodes = solution.packing().bin_types();
    let found = Vec::from_iter((0..cluster.pods.len()).map(|pod| nodes[solution.bin_of(pod).unwrap()]));
    prop_assert!(!is_complete || cluster.allows(&found));
    let mut shown = vec![if is_complete { "all checked" } else { "partly checked" }];
    for &(pod, node) in moves {
        let mut places = cluster.places();
        places[pod % cluster.pods.len()] = node % cluster.nodes.len();
        let (is_allowed, is_accepted) = (cluster.allows(&places), is_accepted(&places));
        prop_assert!(is_allowed == is_accepted || (is_accepted && !is_complete), "{places:?}");
        shown.push(if is_accepted { "move accepted" } else { "move refused" });
    }
    Ok(shown)
}

#[test]
fn what_the_scheduler_allows_is_accepted_and_never_proved_impossible() {
    let counts = RefCell::new(BTreeMap::new());
    let check = |(cluster, moves): (Cluster, Vec<(usize, usize)>)| {
        hold_to_the_scheduler(&cluster, &moves)?
            .into_iter()
            .for_each(|it| *counts.borrow_mut().entry(it).or_insert(0) += 1);
        Ok(())
    };
    TestRunner::new(seeded(600)).run(&(cluster(), vec((0..8_usize, 0..12_usize), 6)), check).unwrap();
    let counts = counts.into_inner();
    assert!(
        counts.len() == 4 && counts.values().all(|&count| count >= 50) && counts["all checked"] >= 300,
        "{counts:?}"
    );
}

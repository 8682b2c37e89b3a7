//! One Kubernetes object as the pods that it stands for.

use serde_json::Value;

use super::requests::Requests;
use super::scheduling::unmodelled_rules;
use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::wording::{printable, quoted};

const KINDS: [&str; 7] =
    ["Pod", "Deployment", "StatefulSet", "ReplicaSet", "ReplicationController", "Job", DAEMON_SET];
pub(super) const DAEMON_SET: &str = "DaemonSet";
/// Other groups define kinds of the same names, which mean something else.
const GROUPS: [&str; 3] = ["apps", "batch", "extensions"];
/// What rows can be chosen by, apart from labels.
pub(super) const FIELDS: [&str; 5] = ["name", "namespace", "kind", "node", "phase"];
pub(super) const NODE_FIELD: usize = 3;

/// A kind, a namespace and a name.
pub(super) type Identity = [String; 3];

pub(super) struct Pods {
    pub(super) line: usize,
    pub(super) identity: Identity,
    /// The values of [`FIELDS`] and of the wanted labels.
    pub(super) fields: Vec<String>,
    pub(super) copies: u64,
    pub(super) requests: Requests,
    pub(super) unmodelled_rules: Vec<&'static str>,
    pub(super) is_finished: bool,
    /// What made it, directly or through a ReplicaSet.
    pub(super) owners: Vec<Identity>,
}

pub(super) enum Object {
    Pods(Pods),
    Other { kind: String },
}

impl Object {
    pub(super) fn read(
        value: &Value,
        line: usize,
        kind_of_list: Option<&str>,
        labels: &[&str],
    ) -> Result<Self> {
        let Some(kind) = value["kind"].as_str().or(kind_of_list).map(str::trim) else {
            bail!(at line, "this object has no `kind`; the only YAML that can be packed is Kubernetes objects, so give other items as a table or as JSON")
        };
        let group = value["apiVersion"].as_str().and_then(|version| Some(version.split_once('/')?.0.trim()));
        if let Some(group) = group.filter(|group| KINDS.contains(&kind) && !GROUPS.contains(group)) {
            return Ok(Self::Other { kind: printable(&format!("{kind}.{group}")) });
        }
        if !KINDS.contains(&kind) {
            return Ok(Self::Other { kind: printable(kind) });
        }
        let metadata = &value["metadata"];
        let name = [&metadata["name"], &metadata["generateName"]].into_iter().find(|it| !it.is_null());
        let name = name.map_or_else(String::new, text);
        let pods = Pods::read(value, line, kind, &name, labels);
        pods.map(Self::Pods)
            .map_err(|error| error.about(format_args!("{kind} {}", quoted(&name))).at_line(line))
    }
}

impl Pods {
    fn read(value: &Value, line: usize, kind: &str, name: &str, labels: &[&str]) -> Result<Self> {
        let (metadata, spec, status) = (&value["metadata"], &value["spec"], &value["status"]);
        let pod = if kind == "Pod" { value } else { &spec["template"] };
        let namespace = metadata["namespace"].as_str().unwrap_or("default");
        let copies = match kind {
            "Pod" | DAEMON_SET => 1,
            "Job" if spec["suspend"] == true => 0,
            // No more pods run at once than completions are still needed.
            "Job" => {
                let succeeded = count(status, "succeeded")?.unwrap_or(0);
                let needed =
                    count(spec, "completions")?.map_or(u64::MAX, |all| all.saturating_sub(succeeded));
                count(spec, "parallelism")?.unwrap_or(1).min(needed)
            }
            _ => count(spec, "replicas")?.unwrap_or(1),
        };
        let is_ending =
            |word: &Value| ["Succeeded", "Failed", "Complete"].iter().any(|ending| word == ending);
        let mut conditions = status["conditions"].as_array().into_iter().flatten();
        let has_ended = kind == "Job"
            && conditions
                .any(|it| is_ending(&it["type"]) && text(&it["status"]).eq_ignore_ascii_case("true"));

        let identity = |kind: &str, name: &str| [kind, namespace, name].map(str::to_owned);
        let mut owners: Vec<Identity> = Vec::new();
        for owner in metadata["ownerReferences"].as_array().into_iter().flatten() {
            let (kind, name) = (text(&owner["kind"]), text(&owner["name"]));
            // A Deployment names its ReplicaSets after itself, with a hash at the end.
            if let Some((deployment, _)) = name.rsplit_once('-').filter(|_| kind == "ReplicaSet") {
                owners.push(identity("Deployment", deployment));
            }
            owners.push(identity(&kind, &name));
        }

        let label = |key: &&str| {
            let places = [&pod["metadata"]["labels"][key], &metadata["labels"][key]];
            places.into_iter().find(|it| !it.is_null()).map_or_else(String::new, text)
        };
        let fields = [
            name.to_owned(),
            namespace.to_owned(),
            kind.to_owned(),
            text(&pod["spec"]["nodeName"]),
            text(&status["phase"]),
        ];
        Ok(Self {
            line,
            identity: identity(kind, name),
            fields: fields.into_iter().chain(labels.iter().map(label)).collect(),
            copies,
            requests: Requests::of_pod(&pod["spec"])?,
            unmodelled_rules: unmodelled_rules(&pod["spec"], kind != "Pod"),
            is_finished: has_ended || is_ending(&status["phase"]),
            owners,
        })
    }

    /// The DaemonSet that this is, or that it belongs to.
    pub(super) fn daemon_set(&self) -> Option<&Identity> {
        std::iter::once(&self.identity).chain(&self.owners).find(|[kind, ..]| kind == DAEMON_SET)
    }
}

pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    }
}

fn count(parent: &Value, key: &str) -> Result<Option<u64>> {
    let given = Some(&parent[key]).filter(|value| !value.is_null());
    given
        .map(|value| Quantity::parse_count(&text(value)).map_err(|error| error.about(quoted(key))))
        .transpose()
}

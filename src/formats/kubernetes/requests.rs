//! What a pod asks of a node: its effective request, as Kubernetes' documentation defines it in
//! "Effective Pod requests and limits" and "Resource Management for Pods and Containers".

use std::collections::BTreeMap;

use serde_json::Value;

use super::values::elements;
use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::wording::quoted;

pub(super) const SLOTS: &str = "pods";

/// An amount of each resource.
#[derive(Clone, Default)]
pub(super) struct Requests(pub(super) BTreeMap<String, Quantity>);

impl Requests {
    /// `spec` is that of a pod or of a pod template, and `status` that of a pod.
    pub(super) fn of_pod(spec: &Value, status: &Value) -> Result<Self> {
        if list(spec, "containers")?.is_empty() {
            bail!("the pod has no `containers`");
        }
        // Init containers run one at a time, each beside the sidecars that are listed before it.
        let (mut running, mut while_starting) = (Self::default(), Self::default());
        for container in list(spec, "initContainers")? {
            let mut with_it = running.clone();
            with_it.add(&Self::of_container(container)?.during_resize(container, status)?)?;
            while_starting.raise_to(&with_it);
            if container["restartPolicy"] == "Always" {
                running = with_it;
            }
        }
        for container in list(spec, "containers")? {
            running.add(&Self::of_container(container)?.during_resize(container, status)?)?;
        }
        running.raise_to(&while_starting);

        // A request of the whole pod replaces its containers'. Its limit counts only where nothing is requested.
        running.fill_from(Self::read(&spec["resources"], "limits")?);
        running.0.extend(Self::read(&spec["resources"], "requests")?.0);
        running.add(&Self::read(spec, "overhead")?)?;

        // The scheduler counts whole bytes: see `Resource.Add` in `pkg/scheduler/framework/types.go`.
        running.0.iter_mut().filter(|(name, _)| is_in_bytes(name)).for_each(|(_, it)| *it = it.rounded_up(0));
        Ok(running)
    }

    /// A container that is being resized holds the larger of its old and its new request, and only the old one if the
    /// node cannot give the new. See `PodRequests` in `k8s.io/component-helpers/resource`.
    fn during_resize(mut self, container: &Value, status: &Value) -> Result<Self> {
        let mut statuses =
            elements(&status["containerStatuses"]).chain(elements(&status["initContainerStatuses"]));
        let Some(own) = statuses.find(|it| it["name"] == container["name"] && it["resources"].is_object())
        else {
            return Ok(self);
        };
        let is_refusal = |it: &Value| it["type"] == "PodResizePending" && it["reason"] == "Infeasible";
        if status["resize"] == "Infeasible" || elements(&status["conditions"]).any(is_refusal) {
            self.0.clear();
        }
        self.raise_to(&Self::read(&own["resources"], "requests")?);
        self.raise_to(&Self::read(own, "allocatedResources")?);
        Ok(self)
    }

    /// A limit without a request is the request too.
    fn of_container(container: &Value) -> Result<Self> {
        let resources = &container["resources"];
        let is_known = |key: &&String| ["requests", "limits", "claims"].contains(&key.as_str());
        if let Some(key) = resources.as_object().and_then(|keys| keys.keys().find(|key| !is_known(key))) {
            bail!("`resources` has no key {}; expected `requests` or `limits`", quoted(key));
        }
        let mut requests = Self::read(resources, "requests")?;
        requests.fill_from(Self::read(resources, "limits")?);
        Ok(requests)
    }

    pub(super) fn read(parent: &Value, key: &str) -> Result<Self> {
        let amounts = match &parent[key] {
            Value::Object(amounts) => amounts,
            Value::Null if parent.is_object() || parent.is_null() => return Ok(Self::default()),
            _ => bail!("expected `{key}` with a quantity for each resource"),
        };
        let amount = |(name, value): (&String, &Value)| {
            let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
            let (quantity, _) = Quantity::parse(&text).map_err(|error| error.about(quoted(name)))?;
            // See `SetDefaults_ResourceList` in `pkg/apis/core/v1/defaults.go`.
            Ok((name.clone(), quantity.rounded_up(3)))
        };
        amounts.iter().map(amount).collect::<Result<_>>().map(Self)
    }

    pub(super) fn get(&self, resource: &str) -> Quantity {
        let found = self.0.iter().find(|(name, _)| name.eq_ignore_ascii_case(resource));
        found.map_or(Quantity::ZERO, |(_, &amount)| amount)
    }

    /// The same, but every pod also takes one of its node's `pods`.
    pub(super) fn of_one_pod(&self, resource: &str) -> Quantity {
        if resource.eq_ignore_ascii_case(SLOTS) { Quantity::new(1, 0) } else { self.get(resource) }
    }

    pub(super) fn add(&mut self, other: &Self) -> Result<()> {
        for (name, &amount) in &other.0 {
            let sum = self.0.entry(name.clone()).or_insert(Quantity::ZERO);
            *sum = sum.plus(amount)?;
        }
        Ok(())
    }

    pub(super) fn raise_to(&mut self, other: &Self) {
        for (name, &amount) in &other.0 {
            self.0.entry(name.clone()).and_modify(|own| *own = own.max(amount)).or_insert(amount);
        }
    }

    fn fill_from(&mut self, other: Self) {
        other.0.into_iter().for_each(|(name, amount)| _ = self.0.entry(name).or_insert(amount));
    }
}

pub(super) fn is_in_bytes(resource: &str) -> bool {
    let resource = resource.to_ascii_lowercase();
    resource == "memory" || resource == "ephemeral-storage" || resource.starts_with("hugepages-")
}

fn list<'a>(spec: &'a Value, key: &str) -> Result<&'a [Value]> {
    match &spec[key] {
        Value::Null => Ok(&[]),
        Value::Array(containers) if containers.iter().all(Value::is_object) => Ok(containers),
        _ => bail!("`{key}` must be a list of containers"),
    }
}

//! The rules that bind a pod. Those that are not translated into rules of the fleet are listed in the answer as not
//! checked. Preferences and tolerations forbid no node, and are not among them.

use serde_json::Value;

use super::eligibility::REQUIRED;
use super::neighbours::host_ports;
use super::values::{elements, is_set};

/// The rule of a pod that cannot leave its node, which a pin keeps.
pub(super) const NODE_NAME: &str = "nodeName";
pub(super) const NODE_SELECTOR: &str = "nodeSelector";
pub(super) const NODE_AFFINITY: &str = "nodeAffinity";
pub(super) const ANTI_AFFINITY: &str = "podAntiAffinity";
pub(super) const HOST_PORT: &str = "hostPort";
/// Volumes that are attached to a node, which limits who may share them, how many it has, or in which zone it is.
const DISKS: [&str; 7] =
    ["awsElasticBlockStore", "gcePersistentDisk", "azureDisk", "cinder", "vsphereVolume", "iscsi", "rbd"];

/// The rules of `pod`, which is `object` itself or its template.
pub(super) fn binding_rules(object: &Value, pod: &Value) -> Vec<&'static str> {
    let spec = &pod["spec"];
    // For most pods, `nodeName` is only a record of where they run. A static pod is started by its node.
    let is_static = is_set(&pod["metadata"]["annotations"]["kubernetes.io/config.mirror"]);
    let is_bound = !std::ptr::eq(object, pod) || is_static;
    let has_volume =
        |kinds: &[&str]| elements(&spec["volumes"]).any(|it| kinds.iter().any(|kind| is_set(&it[kind])));
    let has_claim = has_volume(&["persistentVolumeClaim", "ephemeral"]);
    let rules = [
        (NODE_NAME, is_bound && is_set(&spec[NODE_NAME])),
        (NODE_SELECTOR, is_set(&spec[NODE_SELECTOR])),
        (NODE_AFFINITY, is_set(&spec["affinity"][NODE_AFFINITY][REQUIRED])),
        ("podAffinity", is_set(&spec["affinity"]["podAffinity"][REQUIRED])),
        (ANTI_AFFINITY, is_set(&spec["affinity"][ANTI_AFFINITY][REQUIRED])),
        (
            "topologySpreadConstraints",
            elements(&spec["topologySpreadConstraints"])
                .any(|it| it["whenUnsatisfiable"] != "ScheduleAnyway"),
        ),
        (HOST_PORT, host_ports(spec).next().is_some()),
        ("persistentVolumeClaim", has_claim || is_set(&object["spec"]["volumeClaimTemplates"])),
        ("volumes", has_volume(&DISKS)),
        ("resourceClaims", is_set(&spec["resourceClaims"])),
    ];
    rules.into_iter().filter(|&(_, is_present)| is_present).map(|(rule, _)| rule).collect()
}

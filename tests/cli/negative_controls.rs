//! Each rule of `claims.yaml` must fail for a stand-in that lacks the claimed property.

use serde_yaml::Value;

use crate::paper::stored_outcomes;

const PLAIN_FFD: (&str, &str) = ("new", "ffd");
/// On the paper's classes, its best run is nearly always behind FFD.
const FFD_VAL: (&str, &str) = ("new", "FFDVal");

/// A claim, and the words of its rule with those that replace them.
const CONTROLS: &[(&str, (&str, &str))] = &[
    ("grasp", ("DotP-k16", "DotP")),
    ("improve-both", PLAIN_FFD),
    ("positive-results", PLAIN_FFD),
    ("two-dimensions", FFD_VAL),
    ("bound-never-attained", ("paper", "geometric")),
    ("three-dimensions", PLAIN_FFD),
    ("four-dimensions-best", PLAIN_FFD),
    ("six-dimensions-best", PLAIN_FFD),
    ("six-dimensions-ffd", PLAIN_FFD),
    ("higher-dimensions", PLAIN_FFD),
    ("val", ("FFDVal", "FFDBox")),
    ("ratio-wins", ("FFDRatio", "ffd")),
    ("ratio-wins", ("FFDRatio", "FFDVal")),
    ("positive-correlation-ffd", PLAIN_FFD),
    ("positive-correlation-best", PLAIN_FFD),
    ("positive-correlation-trend", ("class9", "class10")),
    ("negative-correlation-best", PLAIN_FFD),
    ("negative-correlation-never-behind", PLAIN_FFD),
    ("planted-one-dimension", ("- 1\n", "- 2\n")),
    ("planted-one-more", ("- 2\n", "- 1\n")),
    ("planted-larger", ("ffd over geometric", "geometric over ffd")),
    ("planted-ahead-of-ffd", PLAIN_FFD),
    ("planted-behind-gh", ("new", "geometric")),
    ("planted-small", PLAIN_FFD),
];

#[test]
fn every_rule_is_contradicted_for_its_stand_ins() {
    let sandbox = stored_outcomes().with_only_studies(&["replication", "reruns", "seeds"]);
    let mut claims: Vec<Value> = serde_yaml::from_str(&sandbox.read("data/published/claims.yaml")).unwrap();
    let judged: Vec<Value> = claims.iter().filter(|claim| claim.get("rule").is_some()).cloned().collect();

    for claim in &judged {
        let id = claim["id"].as_str().unwrap();
        assert!(CONTROLS.iter().any(|(own, _)| *own == id), "`{id}` has no negative control");
        for (_, (words, stand_in)) in CONTROLS.iter().filter(|(own, _)| *own == id) {
            let mut control = claim.clone();
            control["rule"]["what"] = "X".into();
            let rule = serde_yaml::to_string(&control["rule"]).unwrap();
            assert!(rule.contains(words), "{id}: {rule}");
            control["rule"] = serde_yaml::from_str(&rule.replace(words, stand_in)).unwrap();
            control["id"] = format!("control-{}", claims.len()).into();
            control["says"] = format!("Control of {id} by {}", stand_in.trim()).into();
            claims.push(control);
        }
    }
    sandbox.write("data/published/claims.yaml", serde_yaml::to_string(&claims).unwrap());
    sandbox.run("report").ok();

    let controls = sandbox.records("report/tables/verdicts.csv").split_off(judged.len());
    assert_eq!(controls.len(), CONTROLS.len());
    let passing = controls.iter().filter(|row| {
        // Some instances of the authors are not published, but fresh ones can always be drawn.
        !["contradicted", "not checkable"].contains(&row["Reproduces"].as_str())
            || row["Generalises"] != "contradicted"
    });
    assert_eq!(passing.collect::<Vec<_>>(), Vec::<&std::collections::BTreeMap<_, _>>::new());
}

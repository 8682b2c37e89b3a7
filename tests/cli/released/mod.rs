//! The promise to users: what each release wrote and offered keeps working. See `tests/released/`.

mod first;
mod second;

use serde_json::Value;

use crate::sandbox::Sandbox;

const RELEASES: [&str; 2] = ["65afe4a", "70095ab"];

fn files_of(release: &str) -> Sandbox {
    Sandbox::new().with_copy(&format!("tests/released/{release}"), "")
}

#[test]
fn a_users_copy_of_the_templates_still_works() {
    for (release, heading) in RELEASES.into_iter().zip(["| Found (rule) | Verdict |", "## Appendix"]) {
        files_of(release).run("run m.yaml --out page --templates templates").ok();
        let templates = format!("tests/released/{release}/templates");
        let sandbox = crate::paper::stored_outcomes().with_copy(&templates, "own");
        sandbox.run("report --templates own").ok();
        assert!(sandbox.read("report/README.md").contains(heading), "{release}");
    }
}

#[test]
fn every_command_has_all_its_options() {
    for sandbox in RELEASES.map(files_of) {
        let listed = sandbox.read("options.txt");
        assert_eq!(listed.lines().count(), 16);
        for mut words in listed.lines().map(str::split_whitespace) {
            let command = words.next().unwrap();
            let help = sandbox.run(&format!("{command} --help")).ok();
            words.for_each(|option| {
                assert!(help.split([' ', ',', ']', '\n']).any(|word| word == option), "{command} {option}")
            });
        }
    }
}

/// Whether a schema still has every key and every choice of an earlier one. Help texts may be reworded.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        // A key that has gained further forms must still have its earlier form among them.
        (Value::Object(now), Value::Object(earlier))
            if now.contains_key("anyOf") && !earlier.contains_key("anyOf") =>
        {
            now["anyOf"].as_array().unwrap().iter().filter_map(Value::as_object).any(|form| {
                let beside = now.iter().filter(|(key, _)| *key != "anyOf");
                keeps(
                    &Value::Object(beside.chain(form).map(|(key, it)| (key.clone(), it.clone())).collect()),
                    then,
                )
            })
        }
        (Value::Object(now), Value::Object(then)) => then.iter().all(|(key, then)| {
            now.get(key).is_some_and(|now| match key.as_str() {
                "required" => now == then,
                // Keys that were refused may have got a meaning.
                "additionalProperties" if then == false => true,
                "description" if then.is_string() => now.is_string(),
                _ => keeps(now, then),
            })
        }),
        (Value::Array(now), Value::Array(then)) => {
            then.iter().all(|then| now.iter().any(|now| keeps(now, then)))
        }
        _ => now == then,
    }
}

#[test]
fn manifests_have_all_their_keys() {
    let now = Sandbox::new().run("schema").json();
    let [first, second]: [Value; 2] = RELEASES
        .map(|release| serde_json::from_str(&files_of(release).read("manifest.schema.json")).unwrap());
    assert!(keeps(&now, &first) && keeps(&now, &second));
    assert!(!keeps(&first, &second));
}

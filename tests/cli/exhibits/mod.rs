//! Tables and figures as they leave the report for somebody's paper.

mod caveats;
mod figures;
mod folders;
mod tables;

use crate::sandbox::Sandbox;

/// A manifest of `tests/cases/exhibits/` as `m.yaml`, with some more lines.
fn with_case(name: &str, further_lines: &str) -> Sandbox {
    let path = crate::sandbox::project_file(&format!("tests/cases/exhibits/{name}.yaml"));
    Sandbox::new().with("m.yaml", std::fs::read_to_string(path).unwrap() + further_lines)
}

/// The files in a folder of `out` whose names end so, each as its name and its content.
fn exported(sandbox: &Sandbox, folder: &str, ending: &str) -> Vec<(String, String)> {
    let entries = std::fs::read_dir(sandbox.path(&format!("out/{folder}"))).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(ending));
    names.sort();
    assert!(!names.is_empty(), "{folder} has no {ending}");
    names.into_iter().map(|name| (name.clone(), sandbox.read(&format!("out/{folder}/{name}")))).collect()
}

/// The texts of an SVG, one after another.
fn words_of(svg: &str) -> String {
    svg.lines().filter(|line| !line.starts_with('<')).collect::<Vec<&str>>().join(" ")
}

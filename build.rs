//! Rebuilds when a file that the binary embeds is added, changed or removed.

fn main() {
    for folder in ["experiments", "templates", "data/published"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}

//! Writing the exhibits again into a folder that has some.

use crate::run::SMALL;
use crate::sandbox::Sandbox;

#[test]
fn pdf_figures_are_kept_up_to_date_without_being_asked_for_again() {
    let sandbox =
        Sandbox::new().with("m.yaml", format!("{SMALL}figures:\n  gaps: {{ kind: gaps, width: column }}\n"));
    let pdf = |path: &str| std::fs::read(sandbox.path(&format!("{path}.pdf"))).unwrap();
    sandbox.run("run m.yaml --out out --pdf").ok();
    let first = pdf("out/figures/gaps");
    assert!(String::from_utf8_lossy(&first).contains("/MediaBox [0 0 216 "));
    sandbox.run("run m.yaml --out out").ok();
    assert_eq!(pdf("out/figures/gaps"), first);

    sandbox.edit("m.yaml", "seed: 3", "seed: 4");
    sandbox
        .write("m.yaml", sandbox.read("m.yaml") + "  added: { kind: profile }\n  mine: { kind: profile }\n");
    sandbox.write("out/figures/mine.pdf", "drawn by hand");
    sandbox.run("run m.yaml --out out").ok();
    sandbox.run("run m.yaml --out fresh --pdf").ok();
    assert_ne!(pdf("out/figures/gaps"), first);
    for figure in ["gaps", "added", "added.column"] {
        assert_eq!(
            pdf(&format!("out/figures/{figure}")),
            pdf(&format!("fresh/figures/{figure}")),
            "{figure}"
        );
    }
    assert_eq!(pdf("out/figures/mine"), b"drawn by hand");
}

#[test]
fn a_report_on_the_folder_of_a_run_asks_for_its_manifest() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL);
    sandbox.run("run m.yaml --out out").ok();
    sandbox.run("run m.yaml --out page --outcomes elsewhere").ok();
    for folder in ["out", "page"] {
        let outcome = sandbox.run(&format!("report --out {folder}"));
        assert!(!outcome.stderr.contains("reproduce"), "{}", outcome.stderr);
        outcome.fails(2, &format!("name its manifest: `vecpack report MANIFEST.yaml --out {folder}`"));
    }
}

//! The generators as a manifest asks for them.

use vecpack::formats::{ReadOptions, parse};
use vecpack::generate::{Distribution, Generator, ItemClass};

use crate::sandbox::Sandbox;

const MANIFEST: &str = "\
seed: 4
instances:
  - random:
      items: 50
      classes:
        small: { capacity: [64, 256], demand: [zipf: { exponent: 1.5, range: 1..8 }, exponential: { mean: 9 }], copies: 2 }
        mixed:
          capacity: [64, 256]
          correlation: [[1, -0.5], [-0.5, 1]]
          mixture: [{ class: small, weight: 3 }, { demand: { sizes: { 32: 1, 16: 2.5 } } }]
  - triplets: { dimensions: 1..2, items: 30, classes: { t: { capacity: 1000 } } }
  - files: { paths: vms.csv, capacity: { cpu: 8 }, sample: { items: [3, 40], examples: 2 } }
algorithms: { FFD: ffd }
";

fn sandbox() -> Sandbox {
    Sandbox::new().with("m.yaml", MANIFEST).with("vms.csv", "name,cpu,count\na,1,5\nb,2,3\nc,7,1\n")
}

#[test]
fn a_mixture_in_a_manifest_is_that_of_the_library() {
    let written = sandbox().run("generate mixed --manifest m.yaml --format json").ok();
    let matrix = vec![vec![1.0, -0.5], vec![-0.5, 1.0]];
    let small = ItemClass::new([Distribution::zipf(1.5).within(1..=8), Distribution::exponential(9.0)]);
    let large = ItemClass::new([Distribution::sizes([(16, 2.5), (32, 1.0)])]);
    let classes = [small.copies(2..=2).weight(3.0), large].map(|class| class.correlations(matrix.clone()));
    let expected = Generator::random([64, 256], classes, 50).unwrap().generate(4, "mixed_2d_50_1").unwrap();
    assert_eq!(parse(written.as_bytes(), &ReadOptions::default()).unwrap().instance(), &expected);
}

#[test]
fn samples_and_triplets_are_named_and_follow_their_table() {
    let sandbox = sandbox();
    sandbox.run("run m.yaml --out out").ok();
    let rows = sandbox.records("out/instances.csv");
    let facts =
        rows[2..].iter().map(|row| format!("{} {} {}", row["instance"], row["items"], row["optimum"]));
    let expected =
        ["t_1d_30_1 30 10", "t_2d_30_1 30 10", "vms_3_1 3 ", "vms_3_2 3 ", "vms_40_1 40 ", "vms_40_2 40 "];
    assert_eq!(facts.collect::<Vec<_>>(), expected);
    assert_ne!(rows[6]["digest"], rows[7]["digest"]);

    sandbox.edit("vms.csv", "c,7", "c,6");
    sandbox.run("report m.yaml --out out").fails(2, "has other items or capacities now");
}

#[test]
fn an_impossible_class_is_refused_with_its_line() {
    for (old, new, cause) in [
        ("1..8", "1..80", "line 6: dimension 1: the demand runs from 1 to 80"),
        ("[64, 256], demand", "[64, 256, 9], demand", "line 6: there are 2 distributions for 3 dimensions"),
        ("items: 50", "items: 50\n      dimensions: 3", "line 7: there are 2 capacities for 3 dimensions"),
        ("exponential:", "exponentail:", "did you mean `exponential`"),
        ("class: small", "class: mixed", "this set has no class `mixed` with a `demand`"),
        ("weight: 3", "weight: -3", "a weight is -3"),
        ("[-0.5, 1]]", "[0.5, 1]]", "must be symmetric"),
        ("items: 30", "items: 31", "line 11: triplets need a positive multiple of 3"),
        (
            "examples: 2",
            "replacement: false",
            "line 12: `vms`: 40 items cannot be drawn from 9 without replacement",
        ),
    ] {
        let sandbox = sandbox();
        sandbox.edit("m.yaml", old, new);
        sandbox.run("run m.yaml --dry-run").fails(2, cause);
    }
}

#[test]
fn generate_writes_any_instance_of_a_manifest() {
    let sandbox = sandbox().with("seeds.yaml", format!("seeds: 2\n{MANIFEST}"));
    let written = |arguments: &str| {
        let text = sandbox.run(&format!("generate {arguments} --format json")).ok();
        parse(text.as_bytes(), &ReadOptions::default()).unwrap().into_instance()
    };
    let table = parse(
        sandbox.read("vms.csv").as_bytes(),
        &ReadOptions::default().capacities("cpu=8".parse().unwrap()),
    );
    let samples = Generator::sample(table.unwrap().into_instance(), 40, true).unwrap();
    assert_eq!(written("vms_40_2 --manifest m.yaml"), samples.generate(4, "vms_40_2").unwrap());
    for arguments in ["vms_40_2 --manifest m.yaml --seed 5", "seed5/vms_40_2 --manifest seeds.yaml"] {
        assert_eq!(written(arguments), samples.generate(5, "vms_40_2").unwrap());
    }
    assert_eq!(
        written("seed5/t_2d_30_1 --manifest seeds.yaml"),
        written("t_2d_30_1 --manifest m.yaml --seed 5")
    );

    sandbox
        .run("generate vms --manifest m.yaml")
        .fails(2, "expected one of small, mixed, t, or an instance such as");
    sandbox.run("generate vms_3_1 --manifest m.yaml -n 5").fails(2, "`vms_3_1` is one instance");
    sandbox.run("generate vms_3_1 --manifest m.yaml --out vms.csv").fails(2, "vms.csv");
    assert!(sandbox.read("vms.csv").starts_with("name,cpu,count"));
}

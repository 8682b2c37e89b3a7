//! Checks on other people's published data. They run with `--ignored`, and fail without the data.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use vecpack::Algorithm;
use vecpack::formats::{ReadOptions, read_all};

use crate::sandbox::{Outcome, Sandbox, project_file};

pub fn data() -> PathBuf {
    std::path::absolute(std::env::var_os("VECPACK_DATA").expect("set VECPACK_DATA to the data folder"))
        .unwrap()
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn the_authors_logs_are_replicated() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run --out out");
    command.arg(project_file("experiments/studies/replication.yaml")).env("VECPACK_DATA", data());
    let said = Outcome::from(command.output().unwrap()).ok();
    assert!(said.contains("3,709 of 3,709 deterministic log rows match exactly"), "{said}");
    let expected = "\
| Achieved the best result of FFD and GH | 41 | 33 | 17 | 91 |
| Attained the optimum | 25 | 5 | 1 | 31 |
| Improves both FFD and GH | 6 | 12 | 22 | 40 |
| Improves FFD, but not GH | 0 | 17 | 28 | 45 |
| Could not be attained or improved | 0 | 5 | 4 | 9 |";
    assert!(sandbox.read("out/tables/table3-from-logs.md").contains(expected));
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn with_the_authors_files_reproduce_recomputes_their_part_too() {
    const FOLDER: &str = "data/outcomes/studies/replication";
    let sandbox = crate::paper::stored_outcomes();
    let committed = sandbox.files(FOLDER);
    std::fs::remove_dir_all(sandbox.path(FOLDER)).unwrap();

    let output = sandbox.command("reproduce --reuse").env("VECPACK_DATA", data()).output().unwrap();
    Outcome::from(output).fails(0, "replication: 661,752 runs computed\n");
    assert!(sandbox.files(FOLDER) == committed && sandbox.path("report/replication/README.md").exists());
    assert_eq!(sandbox.read("report/paper-tables.md"), crate::paper::file("report/paper-tables.md"));
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn every_published_instance_is_packed_or_refused_for_a_known_cause() {
    // Each folder is named, so that other data beside them changes no count.
    let folders = [
        "Pakolas_tdk/Data",
        "caprara-toth",
        "esicup/falkenauer",
        "esicup/hard28",
        "esicup/scholl",
        "huawei",
        "vectorpack/New",
        "vectorpack/Panigrahy",
        "vectorpack/Triplet",
        "vpsolver",
    ];
    let is_instance = |path: &Path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let others = ["LICENSE", "optima.csv", "FileNames", "teszt", "_copy"];
        path.is_file() && !others.iter().any(|other| name.contains(other))
    };
    let files = folders.iter().flat_map(|folder| walkdir::WalkDir::new(data().join(folder)));
    let mut tally: BTreeMap<String, usize> = BTreeMap::new();
    for path in files.map(|entry| entry.unwrap().into_path()).filter(|it| is_instance(it)) {
        let set = path.strip_prefix(data()).unwrap().iter().next().unwrap().to_str().unwrap().to_owned();
        let options = match set.as_str() {
            "huawei" => ReadOptions::default().capacities("flavor_vcpus=96,flavor_ram=384".parse().unwrap()),
            _ => ReadOptions::default(),
        };
        match read_all(&path, &options) {
            Ok(workloads) => {
                for workload in workloads {
                    assert!(
                        "dotp"
                            .parse::<Algorithm>()
                            .unwrap()
                            .pack(workload.instance(), 0)
                            .unwrap()
                            .bin_count()
                            > 0
                    );
                    *tally.entry(set.clone()).or_default() += 1;
                }
            }
            Err(error) => {
                let cause = [
                    "is negative",
                    "forms of an item is not supported",
                    "`ReadOptions::accept_bin_types` reads them",
                ]
                .into_iter()
                .find(|cause| error.to_string().contains(cause));
                *tally.entry(cause.map_or_else(|| error.to_string(), str::to_owned)).or_default() += 1;
            }
        }
    }
    let expected = [
        ("Pakolas_tdk", 586),
        ("forms of an item is not supported", 2),
        ("`ReadOptions::accept_bin_types` reads them", 1),
        ("caprara-toth", 400),
        ("esicup", 140 + 28 + 9),
        ("huawei", 2),
        ("is negative", 77),
        ("vectorpack", 2863),
        ("vpsolver", 3),
    ];
    assert_eq!(tally, expected.map(|(key, count)| (key.to_owned(), count)).into());
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn huaweis_machines_are_packed_and_verified() {
    let sandbox =
        Sandbox::new().with("vms.csv", std::fs::read(data().join("huawei/VM_data_C1.csv")).unwrap());
    let capacity = "--capacity flavor_vcpus=96,flavor_ram=384";
    for file in ["out.json", "out.csv"] {
        sandbox.run(&format!("pack vms.csv {capacity} --out {file}")).ok();
        assert!(sandbox.run(&format!("verify vms.csv {file} {capacity}")).ok().starts_with("valid: "));
    }
}

#[test]
#[ignore = "needs VECPACK_DATA"]
fn no_bound_exceeds_a_published_optimum() {
    let table = |path: PathBuf, delimiter: u8| {
        csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .from_path(path)
            .unwrap()
            .into_records()
            .map(Result::unwrap)
    };
    let mut known: Vec<(vecpack::formats::Workload, usize)> = Vec::new();
    for set in ["New", "Panigrahy", "Triplet"] {
        for row in table(data().join(format!("vectorpack/{set}_summary_known.csv")), b'\t') {
            let workload = vecpack::formats::read(
                data().join(format!("vectorpack/{set}/{}.vbp", &row[0])),
                &ReadOptions::default(),
            );
            known.extend(workload.ok().zip(row[2].parse().ok()));
        }
    }
    let optima: BTreeMap<_, usize> = table(data().join("esicup/optima.csv"), b',')
        .map(|row| (row[0].split_once('_').unwrap().1.replace('_', ""), row[2].parse().unwrap()))
        .collect();
    let files = (2..=8)
        .map(|number| format!("esicup/falkenauer/binpack{number}.txt"))
        .chain(["esicup/hard28/hard28".to_owned()]);
    for workload in files.flat_map(|file| read_all(data().join(file), &ReadOptions::default()).unwrap()) {
        let optimum = optima[&workload.name().unwrap().replace('_', "")];
        known.push((workload, optimum));
    }
    for row in table(data().join("caprara-toth/optima.csv"), b',') {
        let path = data().join(format!("caprara-toth/{}.vbp", &row[0]));
        known.push((vecpack::formats::read(path, &ReadOptions::default()).unwrap(), row[1].parse().unwrap()));
    }
    assert_eq!(known.len(), 1050 + 1039 + 140 + 28 + 320);
    let mut tight = 0;
    for (workload, optimum) in &known {
        let bound = vecpack::Bounds::new(workload.instance(), 500).best();
        assert!(bound <= *optimum, "{bound} > {optimum}");
        tight += usize::from(bound == *optimum);
    }
    assert!(tight * 100 >= known.len() * 98, "only {tight} bounds are tight");
}

#[test]
#[ignore = "needs the benchmark data"]
fn published_fleets_are_solved_to_their_optima() {
    let pack = |files: &[&str]| {
        let mut command = Sandbox::new().command("pack --format json");
        command.current_dir(data()).args(files);
        let answer = Outcome::from(command.output().unwrap()).json();
        [answer["cost"].clone(), answer["cost_bound"].clone()]
    };
    assert_eq!(pack(&["vpsolver/vsbpp.mvp"]), [1_280, 1_280]);
    assert_eq!(
        pack(&["cloud-balancing/100-processes.csv", "--bins", "cloud-balancing/100-hosts.csv"]),
        [96_670, 96_670]
    );
}

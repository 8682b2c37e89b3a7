//! A program against every public item that the second release, 70095ab, added to the first.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;
use std::time::Duration;

use vecpack::formats::{self, BinTable, Capacities, Format, Missing, PackingFormat, ReadOptions, Workload};
use vecpack::generate::{Distribution, Generator, ItemClass};
use vecpack::{
    Algorithm, BinType, Bounds, Cancellation, Certificate, ErrorKind, Instance, Packing, PackingSource,
    Problem, Progress, Result, SimdPath, SingleType, Solution, SolveOptions, StopReason, Violation, solve,
    verify_certificate, verify_placement,
};

fn is_data<T: Debug + Clone + Send + Sync + 'static>() {}
fn is_value<T: Debug + Clone + Eq + Send + Sync + 'static>() {}
fn is_copy<T: Copy>() {}
fn is_key<T: Hash>() {}
fn is_ordered<T: Ord>() {}
fn is_shown<T: Display>() {}
fn has_default<T: Default + Debug>() {}

/// This is checked when it compiles.
const _: fn() = || {
    is_data::<(BinTable, Cancellation, Distribution, ItemClass, Problem<'static>, Progress)>();
    is_value::<(BinType, Capacities, Certificate, Missing, PackingFormat, Solution)>();
    is_value::<(PackingSource, SingleType, StopReason)>();
    is_copy::<(Missing, PackingFormat, PackingSource, SingleType, StopReason)>();
    is_key::<(PackingSource, StopReason)>();
    is_ordered::<PackingSource>();
    is_shown::<Distribution>();
    is_shown::<ItemClass>();
    has_default::<(Algorithm, Cancellation, SolveOptions<'_>)>();
};

fn machines() -> Result<Instance> {
    Instance::new([8, 32], [[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]])
}

#[test]
fn solving_on_identical_bins() -> Result<()> {
    let instance = machines()?;
    let mut seen: Vec<Progress> = Vec::new();
    let options: SolveOptions<'_> = SolveOptions::default()
        .algorithm(Algorithm::default())
        .seed(3_u64)
        .effort(10_u32)
        .time_limit(Duration::from_secs(600))
        .threads(2_usize)
        .simd(SimdPath::best())
        .certificate(true)
        .on_progress(|now: &Progress| seen.push(now.clone()));
    let solution: Solution = solve(&instance, options)?;

    let counts: [usize; 3] = [solution.bin_count(), solution.lower_bound(), solution.gap()];
    assert_eq!(
        (counts, solution.is_optimal(), solution.stop_reason()),
        ([2, 2, 0], true, StopReason::Optimal)
    );
    let bins: Vec<Vec<usize>> = solution.bins();
    assert!(bins[solution.bin_of(3_usize).unwrap()].contains(&3));
    let last = seen.last().unwrap();
    let counts: [usize; 4] = [last.packing().bin_count(), last.bin_count(), last.lower_bound(), last.gap()];
    assert_eq!((counts, last.cost_bound()), ([2, 2, 2, 0], 2_u128));
    assert!(last.finished_runs() <= 1_u64 && last.elapsed() < Duration::from_secs(600));

    let certificate: &Certificate = solution.certificate().unwrap();
    let method: &'static str = certificate.method();
    assert!(certificate.lower_bound() == 2_usize && !method.is_empty());
    verify_certificate(&instance, certificate)?;
    let (bounds, certificate): (Bounds, Certificate) = Bounds::certified(&instance, 10_u32);
    assert_eq!(bounds.best(), certificate.lower_bound());
    let other = Instance::new([8], [[4]])?;
    assert_eq!(verify_certificate(&other, &certificate).unwrap_err().kind(), ErrorKind::FailedCheck);
    Ok(())
}

#[test]
fn runs_warm_starts_and_cancellations() -> Result<()> {
    let instance = Instance::new([10], [[4], [4], [3], [3], [3], [3]])?;
    let with = |spec: &str| spec.parse().map(|algorithm| SolveOptions::default().algorithm(algorithm));
    let plain = solve(Problem::new(&instance), with("ffd")?.runs(4_u64))?;
    let histogram: &BTreeMap<usize, u64> = plain.histogram();
    assert_eq!(histogram, &BTreeMap::from([(3, 4)]));
    assert_eq!((plain.source(), plain.stop_reason()), (PackingSource::Run(0_u64), StopReason::Finished));

    let best: Packing = solve(&instance, SolveOptions::default())?.into_packing();
    let warm = solve(&instance, SolveOptions::default().algorithm("ffd".parse()?).warm_start(&best))?;
    assert_eq!((warm.source(), warm.packing()), (PackingSource::WarmStart, &best));

    let cancellation = Cancellation::new();
    cancellation.cancel();
    assert!(cancellation.is_cancelled());
    let cancelled = solve(&instance, with("ffd")?.cancellation(&cancellation))?;
    assert_eq!(
        (cancelled.source(), cancelled.stop_reason()),
        (PackingSource::NextFit, StopReason::Cancelled)
    );
    assert_ne!(StopReason::EffortSpent, StopReason::TimeLimit);
    Ok(())
}

#[test]
fn fleets_and_their_rules() -> Result<()> {
    let instance = machines()?;
    let host: BinType = BinType::new("host", [8_u64, 32]).with_cost(5_u64).with_count(1_u64);
    assert_eq!((host.name(), host.capacities()), ("host", &[8_u64, 32][..]));
    assert_eq!((host.cost(), host.count()), (5_u64, Some(1_u64)));
    let rented = BinType::new(String::from("rented"), vec![8, 32]).with_cost(7);
    let unruled: Problem<'_> = Problem::with_bin_types(&instance, [host, rented])?;
    let single: Option<SingleType> = solve(&unruled, SolveOptions::default())?.single_type();
    let SingleType { bin_type, bins, cost, cost_bound, .. } = single.unwrap();
    assert_eq!((bin_type, bins, cost, cost_bound), (1_usize, 2_usize, 14_u128, 14_u128));

    let problem = unruled.pin(0_usize, 0_usize)?.keep_apart([0_usize, 3])?.allow_only(1_usize, [1_usize])?;
    let solution = solve(&problem, SolveOptions::default().certificate(true))?;
    assert_eq!((solution.cost(), solution.cost_bound()), (19_u128, 19_u128));
    assert_eq!((solution.unplaced(), solution.unplaced_bound()), (Vec::<usize>::new(), 0_usize));
    let certificate = solution.certificate().unwrap();
    assert_eq!((certificate.cost_bound(), certificate.unplaced_bound()), (19_u128, 0_usize));
    verify_certificate(&problem, certificate)?;

    let checked = |bins: &[Vec<usize>], types: &[usize]| -> Result<Packing, Violation> {
        verify_placement(&problem, bins, types)
    };
    let valid = [vec![0, 4], vec![1, 2], vec![3]];
    let packing = checked(&valid, &[0, 1, 1]).unwrap();
    assert_eq!(
        (packing.bin_types(), packing.cost(), packing.unplaced()),
        (vec![0_usize, 1, 1], 19_u128, vec![])
    );
    assert!(matches!(checked(&valid, &[0, 1, 9]), Err(Violation::UnknownBinType { bin: 2_usize })));
    assert!(matches!(
        checked(&valid, &[0, 1, 0]),
        Err(Violation::OutOfStock { bin_type: 0_usize, used: 2_u64, count: 1_u64 })
    ));
    assert!(matches!(
        checked(&valid, &[1, 1, 1]),
        Err(Violation::NotOnItsHost { item: 0_usize, host: 0_usize })
    ));
    assert!(matches!(
        checked(&[vec![0, 1], vec![2, 4], vec![3]], &[0, 1, 1]),
        Err(Violation::NotAllowed { item: 1_usize, bin: 0_usize })
    ));
    assert!(matches!(
        checked(&[vec![0, 3, 4], vec![1, 2]], &[0, 1]),
        Err(Violation::NotApart { first_item: 0_usize, second_item: 3_usize, bin: 0_usize })
    ));
    Ok(())
}

#[test]
fn reading_fleets_and_storing_their_answers() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let hosts = "name,cpu,rent,count,zone\nold,5,1.5,1,a\nnew,5,2,3,a\nfar,9,1,3,b\nbad,9,1,3,a\n";
    std::fs::write(path("hosts.csv"), hosts).unwrap();
    let items = b"name,cpu,on,group,types,state\na,4,old,g,,up\nb,4,,g,new,up\nc,,,,,up\nd,1,,,,down\n";

    for table in [BinTable::new(hosts), BinTable::open(path("hosts.csv"))?] {
        let table = table.resources(["cpu"]).cost_column("rent").only_where("zone", "a");
        let options: ReadOptions = ReadOptions::default()
            .bins(table.except_where("name", "bad"))
            .only_where("state", "up")
            .except_where("name", "z")
            .missing(Missing::Skip)
            .binary_units(true)
            .reserve("cpu=1")?
            .overcommit("cpu=2")?
            .pin_column("on")
            .apart_column(String::from("group"))
            .allowed_column("types");
        let workload: Workload = formats::parse(items, &options)?;
        let bin_types: &[BinType] = workload.bin_types();
        assert_eq!((bin_types.len(), bin_types[0].capacities(), workload.instance().len()), (2, &[8][..], 2));
        let solution = solve(&workload, SolveOptions::default().certificate(true))?;
        assert_eq!(workload.cost_as_text(solution.cost()), String::from("3.5"));

        for format in [PackingFormat::Csv, PackingFormat::Json] {
            let mut bytes: Vec<u8> = Vec::new();
            formats::write_packing(&workload, solution.packing(), format, &mut bytes).unwrap();
            std::fs::write(path("packing"), &bytes).unwrap();
            let packing: Packing = formats::parse_packing(&bytes, &workload, &options)?;
            assert_eq!((packing.cost(), packing.bin_types()[packing.bin_of(1)]), (solution.cost(), 1));
            assert_eq!(formats::read_packing(path("packing"), &workload, &options)?, packing);
        }
        let mut bytes: Vec<u8> = Vec::new();
        formats::write_certificate(solution.certificate().unwrap(), &mut bytes).unwrap();
        std::fs::write(path("proof.json"), &bytes).unwrap();
        assert_eq!(formats::read_certificate(path("proof.json"))?, formats::parse_certificate(&bytes)?);
        verify_certificate(&workload, &formats::parse_certificate(&bytes)?)?;
    }
    Ok(())
}

#[test]
fn further_formats() -> Result<()> {
    let names = [Format::Aligned, Format::Workbook, Format::Kubernetes].map(|format| format.to_string());
    assert_eq!(names, ["aligned", "workbook", "kubernetes"]);
    let zeros = ReadOptions::default().capacities("cpu=4".parse()?).missing(Missing::Zero);
    assert_eq!(formats::parse(b"name,cpu\na,1\nb,n/a\n", &zeros)?.instance().item(1), [0]);

    let mvp = b"1\n2\n10 3 -1\n20 5 -1\n1\n1 4\n6\n";
    assert!(formats::parse(mvp, &ReadOptions::default()).is_err());
    assert_eq!(formats::parse(mvp, &ReadOptions::default().accept_bin_types())?.bin_types().len(), 2);

    let mut book = rust_xlsxwriter::Workbook::new();
    for (sheet, name, cpu) in [("Hosts", "host", 8), ("VMs", "web", 3)] {
        let sheet = book.add_worksheet().set_name(sheet).unwrap();
        sheet.write_row(0, 0, ["name", "cpu"]).unwrap().write(1, 0, name).unwrap().write(1, 1, cpu).unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    let options = ReadOptions::default().sheet("VMs").bins(BinTable::new(bytes.clone()).sheet("Hosts"));
    let workload = formats::parse(&bytes, &options)?;
    assert_eq!((workload.item_name(0), workload.bin_types()[0].name()), (Some("web"), "host"));
    Ok(())
}

/// Generated instances stay the same, number for number.
#[test]
fn generating_from_distributions() -> Result<()> {
    let skewed = [Distribution::normal(30.0, 8.0).within(10_u64..=60), Distribution::exponential(20.0)];
    let listed = [Distribution::zipf(1.1), Distribution::sizes([(2_u64, 3.0), (8, 1.0)])];
    let classes = [
        ItemClass::new(skewed).correlation(0.5).weight(2.0),
        ItemClass::new(listed).correlations(vec![vec![1.0, -0.2], vec![-0.2, 1.0]]),
        ItemClass::new(vec![Distribution::uniform(1_u64..=9)]).copies(1_u64..=2),
    ];
    let random: Generator = Generator::random([100_u64, 64], classes, 6_usize)?;
    assert_eq!(random.capacities(), vec![100_u64, 64]);
    let population = random.generate(1, "name")?;
    let generators = [
        random,
        Generator::triplets([100_u64], 3_usize)?,
        Generator::sample(population.clone(), 2_usize, true)?,
        Generator::sample(Arc::new(population), 2, false)?,
    ];
    let demands = generators.map(|it| it.generate(1, "name").unwrap().items().collect::<Vec<_>>().concat());
    assert_eq!(
        demands,
        [&[42, 35, 30, 1, 1, 2, 32, 22, 22, 1, 24, 11][..], &[29, 29, 42], &[1, 2, 42, 35], &[1, 2, 30, 1]]
    );
    Ok(())
}

//! A program against every public item of the first release, 65afe4a.

use std::fmt::{Debug, Display};
use std::num::NonZeroU64;

use vecpack::formats::{self, Capacities, DecimalMark, Format, ReadOptions, Workload};
use vecpack::generate::Generator;
use vecpack::{
    Algorithm, Bounds, Error, ErrorKind, Instance, Packer, Packing, Result, SimdPath, Violation, verify,
    volume_bound,
};

fn is_data<T: Debug + Clone + Send + Sync + 'static>() {}
fn is_value<T: Debug + Clone + Eq + Send + Sync + 'static>() {}
fn is_copy<T: Copy + Debug>() {}
fn is_named<T: Display + std::str::FromStr<Err = Error>>() {}
fn is_error<T: std::error::Error>() {}

/// This is checked when it compiles.
const _: fn() = || {
    is_data::<(Workload, ReadOptions, Capacities, Generator, SimdPath)>();
    is_value::<(Algorithm, Bounds, Error, ErrorKind, Instance, Packing, Violation, Format, DecimalMark)>();
    is_copy::<(Bounds, ErrorKind, Format, DecimalMark, SimdPath)>();
    is_named::<Algorithm>();
    is_named::<Format>();
    is_named::<SimdPath>();
    is_error::<Error>();
    is_error::<Violation>();
};

#[test]
fn packing_bounding_and_verifying() -> Result<()> {
    let instance: Instance = Instance::new([8, 32], [[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]])?;
    assert_eq!((instance.len(), instance.is_empty(), instance.dimensions()), (5_usize, false, 2_usize));
    assert_eq!((instance.capacities(), instance.item(1)), (&[8_u64, 32][..], &[2_u64, 24][..]));
    assert_eq!(instance.items().clone().len(), 5);

    let algorithm: Algorithm = "dotp".parse()?;
    assert_eq!((algorithm.to_string().as_str(), algorithm.is_randomised()), ("dotp:k=1", false));
    let packing: Packing = algorithm.pack(&instance, 0_u64)?;
    let bins: Vec<Vec<usize>> = packing.bins();
    assert_eq!(
        (packing.bin_count(), packing.bin_of(3), &bins[..]),
        (2_usize, 1_usize, &[vec![1, 2], vec![0, 3, 4]][..])
    );

    let paths: Vec<SimdPath> = SimdPath::available();
    for path in paths.into_iter().chain([SimdPath::best(), "portable".parse()?]) {
        assert_eq!(Packer::with_simd(&instance, path).pack(&algorithm, 0_u64, 0_u64)?, packing);
    }
    let mut packer: Packer<'_> = Packer::new(&instance);
    assert_eq!(
        (packer.count_bins(&"search".parse()?, 1_u64, 0_u64)?, packer.proved_bound()),
        (2_usize, 2_usize)
    );

    let bounds = Bounds::new(&instance, 10_u32);
    let Bounds { volume, martello_toth, dual_feasible, clique, pattern_lp, .. } = bounds;
    assert_eq!(
        [volume, martello_toth, dual_feasible, clique, bounds.best(), volume_bound(&instance)],
        [2_usize; 6]
    );
    assert_eq!(pattern_lp, None::<usize>);

    let checked = |bins: &[Vec<usize>]| -> Result<Packing, Violation> { verify(&instance, bins) };
    assert_eq!(checked(&bins), Ok(packing));
    assert!(matches!(checked(&[vec![9]]), Err(Violation::UnknownItem { item: 9_usize, bin: 0_usize })));
    assert!(matches!(
        checked(&[vec![0], vec![0]]),
        Err(Violation::RepeatedItem { item: 0, first_bin: 0, second_bin: 1 })
    ));
    assert!(matches!(checked(&[vec![0]]), Err(Violation::MissingItem { item: 1 })));
    assert!(matches!(checked(&[vec![1, 2], vec![], vec![0, 3, 4]]), Err(Violation::EmptyBin { bin: 1 })));
    let overload = checked(&[vec![0, 1, 2, 3, 4]]);
    assert!(matches!(
        overload,
        Err(Violation::Overload { bin: 0, dimension: 0, load: 16_u128, capacity: 8_u64 })
    ));
    Ok(())
}

#[test]
fn reading_and_writing() -> Result<()> {
    let options: ReadOptions = ReadOptions::default()
        .format(Format::Csv)
        .capacities("cpu=4".parse::<Capacities>()?)
        .name_column("vm")
        .count_column(String::from("n"))
        .decimal_mark(DecimalMark::Comma)
        .encoding("windows-1250")
        .max_items_per_bin(NonZeroU64::new(2).unwrap());
    let workload: Workload = formats::parse(b"vm;cpu;n\nweb;1,5;3\n", &options)?;
    let notes: &[String] = workload.notes();
    assert!(notes.iter().all(|note| !note.is_empty()));
    assert_eq!(
        (workload.name(), workload.item_name(2), workload.planted_optimum()),
        (None, Some("web"), None::<usize>)
    );
    assert_eq!((workload.resource_names().len(), workload.instance().item(0)), (2, &[15, 1][..]));

    let folder = tempfile::tempdir().unwrap();
    let (path, plain) =
        (folder.path().join("instance"), ReadOptions::default().decimal_mark(DecimalMark::Point));
    let bare = Workload::from(workload.into_instance());
    for format in [Format::Vbp, Format::Csv, Format::Tsv, Format::Json] {
        let written: std::io::Result<()> =
            formats::write(&bare, format, std::fs::File::create(&path).unwrap());
        written.unwrap();
        let all: Vec<Workload> = formats::read_all(&path, &plain)?;
        assert_eq!([formats::read(&path, &plain)?.instance(), all[0].instance()], [bare.instance(); 2]);
    }
    let others = [Format::Mvp, Format::Authors, Format::Bpp, Format::Csp, Format::Orlib, Format::Hard28];
    assert_eq!(others.map(|format| format.to_string()), ["mvp", "authors", "bpp", "csp", "orlib", "hard28"]);

    let several = b"2\nu1\n10 1 1\n5\nu2\n10 1 1\n6\n";
    assert_eq!(formats::parse(several, &ReadOptions::default().instance("u2"))?.name(), Some("u2"));
    let error: Error = formats::parse(b"2\n10\n5\nx\n", &ReadOptions::default()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::BadInput, Some(4_usize)));
    assert_ne!(error.kind(), ErrorKind::FailedCheck);
    Ok(())
}

#[test]
fn generating() -> Result<()> {
    let uniform: Generator = Generator::uniform(100_u64, 1_u64..=50, 2_usize, 3_usize)?;
    assert_eq!(
        (uniform.capacity(), uniform.dimensions(), uniform.optimum()),
        (100_u64, 2_usize, None::<usize>)
    );
    assert_eq!(uniform.generate(1_u64, "name")?.len(), 3);
    assert_eq!(
        Generator::correlated(150, 20..=100, -1_i64, 110_i64..=130, 2, 4)?.generate(1, "name")?.len(),
        4
    );
    let planted = [
        Generator::known_optimum(100, 2, 6)?,
        Generator::bad_example1(6)?,
        Generator::bad_example2(999, 6)?,
        Generator::bad_family(3, 3, 6)?,
    ];
    assert_eq!(planted.map(|generator| generator.optimum()), [Some(6); 4]);
    Ok(())
}

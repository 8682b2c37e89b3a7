//! Generated demands against the distributions that they should follow.

use vecpack::Instance;
use vecpack::generate::{Distribution, Generator, ItemClass};

const DRAWS: usize = 40_000;

fn generate(capacities: &[u64], classes: &[ItemClass]) -> Instance {
    Generator::random(capacities, classes, DRAWS).unwrap().generate(1, "test").unwrap()
}

fn column(instance: &Instance, dimension: usize) -> Vec<u64> {
    instance.items().map(|item| item[dimension]).collect()
}

/// Kolmogorov's test at the level of 0.1%. `weight` is proportional to the chance of each value up to 100.
#[track_caller]
fn assert_follows(values: &[u64], weight: impl Fn(f64) -> f64) {
    let weights: Vec<f64> = (0..=100).map(|value| weight(value.into())).collect();
    assert!(values.iter().all(|&value| weights[value as usize] > 0.0));
    for limit in 0..=100 {
        let expected = weights[..=limit].iter().sum::<f64>() / weights.iter().sum::<f64>();
        let found =
            values.iter().filter(|&&value| value <= limit as u64).count() as f64 / values.len() as f64;
        assert!(
            (found - expected).abs() < 1.95 / (values.len() as f64).sqrt(),
            "{found} and {expected} up to {limit}"
        );
    }
}

fn within(low: f64, high: f64, value: f64) -> f64 {
    f64::from((low..=high).contains(&value))
}

fn rank_correlation(instance: &Instance, dimensions: [usize; 2]) -> f64 {
    let [first, second] = dimensions.map(|dimension| {
        let (values, mut sorted) = (column(instance, dimension), column(instance, dimension));
        sorted.sort();
        let doubled_rank =
            |value: &u64| sorted.partition_point(|it| it < value) + sorted.partition_point(|it| it <= value);
        values.iter().map(|value| doubled_rank(value) as f64 - values.len() as f64).collect::<Vec<f64>>()
    });
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    product(&first, &second) / (product(&first, &first) * product(&second, &second)).sqrt()
}

#[test]
fn each_dimension_follows_its_distribution_with_or_without_a_correlation() {
    let class = ItemClass::new([
        Distribution::uniform(0..=20),
        Distribution::normal(30.0, 12.0).within(20..=90),
        Distribution::exponential(25.0),
        Distribution::zipf(1.3).within(4..=50),
        Distribution::sizes([(8, 1.0), (1, 6.0), (2, 3.0), (5, 0.0)]),
        Distribution::weibull(3.0, 45.0),
    ]);
    for class in [class.clone(), class.correlation(0.8)] {
        let instance = generate(&[20, 100, 60, 100, 8, 100], &[class]);
        assert_follows(&column(&instance, 0), |x| within(0.0, 20.0, x));
        assert_follows(&column(&instance, 1), |x| {
            within(20.0, 90.0, x) * (-((x - 30.0) / 12.0).powi(2) / 2.0).exp()
        });
        assert_follows(&column(&instance, 2), |x| within(1.0, 60.0, x) * (-x / 25.0).exp());
        assert_follows(&column(&instance, 3), |x| within(4.0, 50.0, x) * (x - 3.0).max(1.0).powf(-1.3));
        assert_follows(&column(&instance, 4), |x| {
            6.0 * within(1.0, 1.0, x) + 3.0 * within(2.0, 2.0, x) + within(8.0, 8.0, x)
        });
        assert_follows(&column(&instance, 5), |x| x * x * (-(x / 45.0).powi(3)).exp());
    }
}

#[test]
fn the_rank_correlation_is_the_one_asked_for() {
    let class = ItemClass::new([Distribution::exponential(1e9), Distribution::uniform(1..=1000)]);
    for wanted in [-1.0, -0.6, 0.0, 0.5, 1.0] {
        let found =
            rank_correlation(&generate(&[1 << 40, 1000], &[class.clone().correlation(wanted)]), [0, 1]);
        assert!((found - wanted).abs() < 0.012, "{found} for {wanted}");
    }

    let matrix = vec![vec![1.0, 0.7, -0.3], vec![0.7, 1.0, 0.0], vec![-0.3, 0.0, 1.0]];
    let instance = generate(
        &[1000; 3],
        &[ItemClass::new([Distribution::uniform(1..=1000)]).correlations(matrix.clone())],
    );
    for pair @ [first, second] in [[0, 1], [0, 2], [1, 2]] {
        assert!((rank_correlation(&instance, pair) - matrix[first][second]).abs() < 0.012);
    }
}

#[test]
fn a_mixture_picks_one_class_for_a_whole_item() {
    let [small, large] = [1..=10, 61..=100].map(|range| ItemClass::new([Distribution::uniform(range)]));
    let instance = generate(&[100, 100], &[small.weight(3.0), large]);
    assert!(instance.items().all(|item| (item[0] > 10) == (item[1] > 10)));
    assert_follows(&column(&instance, 0), |x| 0.3 * within(1.0, 10.0, x) + within(61.0, 100.0, x) / 40.0);
}

#[test]
fn copies_stand_together_and_count_as_items() {
    let instance =
        generate(&[1 << 50], &[ItemClass::new([Distribution::uniform(1..=1 << 50)]).copies(2..=6)]);
    let mut lengths: Vec<u64> =
        column(&instance, 0).chunk_by(u64::eq).map(|copies| copies.len() as u64).collect();
    assert_eq!(instance.len(), DRAWS);
    lengths.pop();
    assert_follows(&lengths, |x| within(2.0, 6.0, x));
}

#[test]
fn a_plain_uniform_class_is_the_papers() {
    let papers = Generator::uniform(100, 5..=60, 3, DRAWS).unwrap().generate(1, "test").unwrap();
    assert_eq!(generate(&[100; 3], &[ItemClass::new([Distribution::uniform(5..=60)])]), papers);
}

#[test]
fn impossible_parameters_are_named() {
    let plain = || ItemClass::new([Distribution::uniform(1..=9)]);
    let of = |distribution| ItemClass::new([distribution]);
    for (class, cause) in [
        (of(Distribution::uniform(1..=50)), "dimension 2: the demand runs from 1 to 50"),
        (of(Distribution::normal(5.0, 0.0)), "the deviation is 0"),
        (of(Distribution::normal(f64::NAN, 1.0)), "hardly any"),
        (of(Distribution::normal(900.0, 1.0)), "hardly any"),
        (of(Distribution::exponential(-1.0)), "the mean is -1"),
        (of(Distribution::zipf(f64::INFINITY)), "the exponent is inf"),
        (of(Distribution::sizes([])), "the sum of the weights is 0"),
        (of(Distribution::sizes([(1, -2.0)])), "a weight is -2"),
        (
            ItemClass::new([Distribution::zipf(1.0), Distribution::zipf(1.0)]),
            "2 distributions for 3 dimensions",
        ),
        (plain().correlation(1.5), "from -1 to 1"),
        (plain().correlation(-0.6), "cannot have these correlations"),
        (plain().correlations(vec![vec![1.0]]), "3 lists of 3 numbers"),
        (plain().copies(0..=2), "the copies must be"),
    ] {
        let message = Generator::random([100, 10, 100], [class], 5).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

/// This also runs on aarch64, and so holds every platform to the same bytes.
#[test]
fn the_draws_are_pinned() {
    let shapes = [
        Distribution::normal(4e11, 1e11),
        Distribution::exponential(1e11),
        Distribution::zipf(0.8).within(1..=999),
    ];
    let classes =
        [ItemClass::new(shapes.clone()).correlation(0.4).copies(1..=3), ItemClass::new(shapes).weight(0.5)];
    let mixture = generate(&[1 << 40; 3], &classes);
    let generators = [
        Generator::triplets([1000, 99], 999),
        Generator::sample(mixture.clone(), 999, true),
        Generator::sample(mixture.clone(), 999, false),
    ];
    let others = generators.map(|generator| generator.unwrap().generate(1, "test").unwrap());
    let checksum = |it: &Instance| {
        it.items().flatten().fold(0_u64, |sum, &demand| sum.wrapping_mul(31).wrapping_add(demand))
    };
    let checksums: Vec<u64> = [&mixture].into_iter().chain(&others).map(checksum).collect();
    insta::assert_snapshot!(format!("{checksums:?}"), @"[73525804992055663, 8081423459771086143, 11457939493639552470, 1749199856174932028]");
}

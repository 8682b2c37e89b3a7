//! What formulas compute: the built-in rules that they restate, and the arithmetic of the manual.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use vecpack::generate::Generator;
use vecpack::{Algorithm, ErrorKind, Instance, Packer, SimdPath, SolveOptions, solve};

use crate::strategies::seeded;

fn algorithm(spec: &str) -> Algorithm {
    spec.parse().unwrap_or_else(|error| panic!("{spec}: {error}"))
}

fn bins(spec: &str, instance: &Instance) -> Vec<Vec<usize>> {
    algorithm(spec).pack(instance, 1).unwrap_or_else(|error| panic!("{spec}: {error}")).bins()
}

/// Pairs of a spec with a formula, and the built-in one that it restates.
fn restatements() -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    let mut add = |own: String, built_in: String| pairs.push((own, built_in));

    for (formula, name) in
        [("sum(s)", "sum"), ("mean(s)", "avg"), ("sum(demand/capacity)*0.1+0.7", "sum"), ("prod(s)", "prod")]
    {
        // With these parameters, the random draws of the paper's algorithms change nothing.
        for start in ["ffd:", "ffd:centric=bin,ties=product,", "ffd-skip:", "ffd-box:box=1,", "ffd-bg:box=1,"]
        {
            add(format!("{start}weight=\"{formula}\""), format!("{start}weight={name}"));
        }
    }
    for (w, weights) in [("1", "unit"), ("total", "avg"), ("unpacked", "avg-dyn")] {
        for (formula, name) in [("sum(W*s*r)", "dp1"), ("-sum(W*(r-s)^2)", "l2norm")] {
            let formula = formula.replace('W', w);
            add(
                format!("bin-centric:score=\"{formula}\""),
                format!("bin-centric:score={name},weights={weights}"),
            );
            add(
                format!("multi-bin:fill=\"{formula}\""),
                format!("multi-bin:fill=pairing-{name},weights={weights}"),
            );
        }
        for (formula, name) in [("sum(W*s)", "l1"), ("sum(W*s^2)", "l2"), ("max(W*s)", "linf")] {
            for fit in ["first", "best", "worst"] {
                add(
                    format!("item-centric:fit={fit},measure=\"{}\"", formula.replace('W', w)),
                    format!("item-centric:fit={fit},measure={name},weights={weights}"),
                );
            }
        }
    }
    for (own, built_in) in [
        ("bin-centric:score=\"sum(s*r)\"", "dotp"),
        ("bin-centric:score=\"-max(r-s)\"", "linf"),
        ("bin-centric:score=\"sum(if(r>0,s/r,0))\"", "BCS-TFSum-Unit"),
        ("bin-centric:score=\"min(if(r>0,s/r,0))\"", "BCS-TFMin-Unit"),
        ("bin-centric:score=\"if(sum(s)>0,sum(s*r)/sqrt(sum(s^2)*sum(r^2)),0)\"", "BCS-DP2-Unit"),
        ("item-centric:order=given,score=0", "first-fit"),
        ("item-centric:order=given,score=\"-sum(r-s)\"", "best-fit"),
        ("item-centric:order=given,score=\"-sum(r-s)\",fresh=true", "best-fit"),
        ("item-centric:order=given,score=\"sum(r-s)\"", "worst-fit"),
        ("item-centric:score=\"-max(r)\",measure=linf", "BFD-T1-Linf-Unit"),
        ("first-fit", "FF"),
        ("best-fit", "BF-L1-Unit"),
        ("worst-fit", "WF-L1-Unit"),
    ] {
        add(own.into(), built_in.into());
    }
    // A part that may change in any way hides the degree, so that pairing must compute all scores anew for each step.
    for score in [
        "sum(s*r)/unpacked_items^2*sum(s*total_room)",
        "-max(unpacked^2/(1+r))-sum(s*unpacked)",
        "sum(exp(3*unpacked/unpacked_items)*s*r)",
        "sum(abs(unpacked-1)*s)^2",
        "sum((unpacked-1)*s)",
        "sum(unpacked*(r-2*s))",
        "sum(if(unpacked>1,s,r))",
        "sum(unpacked*s)+max(s)",
    ] {
        add(
            format!("multi-bin:fill=\"{score}\""),
            format!("multi-bin:fill=\"({score})*exp(0*sum(s*unpacked))\""),
        );
    }
    pairs
}

fn assert_restated(instance: &Instance, paths: &[SimdPath]) {
    let mut packers: Vec<_> = paths.iter().map(|&path| (path, Packer::with_simd(instance, path))).collect();
    for (own, built_in) in restatements() {
        let (expected, parsed) = (bins(&built_in, instance), algorithm(&own));
        for (path, packer) in &mut packers {
            assert_eq!(packer.pack(&parsed, 1, 0).unwrap().bins(), expected, "{own} on {path}");
        }
    }
}

/// Instances full of ties, with capacities by which plain floating point cannot divide exactly.
fn tying_instance() -> impl Strategy<Value = Instance> {
    vec(select(vec![3_u64, 7, 10, 12, 30, 100, 150]), 1..=4).prop_flat_map(|capacities| {
        let item: Vec<_> = capacities.iter().map(|&capacity| 0..=capacity * 2 / 3).collect();
        vec(item, 0..=45).prop_map(move |items| Instance::new(capacities.clone(), items).unwrap())
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn formulas_pack_as_the_rules_that_they_restate(instance in tying_instance()) {
        assert_restated(&instance, &SimdPath::available());
    }
}

#[test]
fn they_do_so_on_more_items_than_a_batch_holds() {
    let instance = Generator::uniform(100, 1..=25, 3, 700).unwrap().generate(1, "batches").unwrap();
    assert_restated(&instance, &[SimdPath::best()]);
}

/// The items by falling weight. Each fills more than half a bin, so the bins show the order.
fn order(weight: &str, instance: &Instance) -> Vec<usize> {
    bins(&format!("ffd:weight={weight}"), instance).concat()
}

#[test]
fn each_function_and_variable_has_its_stated_value() {
    // The second item goes first if and only if the condition holds for it.
    let instance = Instance::new([100, 8], [[100, 8], [57, 2]]).unwrap();
    let holds = |condition: &str| order(&format!("if(max(s)==1,0.5,{condition})"), &instance) == [1, 0];
    assert!(!holds("0") && holds("1"));
    for condition in [
        "sum(s)==0.82",
        "prod(s)==0.1425",
        "mean(s)==0.41",
        "min(s)==0.25",
        "max(demand)==57",
        "sum(min(s,0.3,1))==0.55",
        "sum(max(s,0.3))==0.87",
        "sum(capacity)==108",
        "sum(total)==2.82",
        "items+dimensions==4",
        "sum(demand*(axis==2))==2",
        "sum(abs(s-0.5))==0.32",
        "sqrt(min(s))==0.5",
        "min(s)^-1.5==8",
        "min(s)^-2==16",
        "min(demand)^0+min(demand)^5+min(demand)^14==16417",
        "abs(log(exp(max(s)))-0.57)<1e-15",
        "max(demand)/(sum(demand)+41)==0.57",
        "0.1+0.2==0.3",
        "-2^2==-4",
        "2^3^2==512",
        "8/4/2==1",
        "1-2-3==-4",
        "1+2*3==7",
        "(sum(s<0.57)+2*sum(s<=0.57)+4*sum(s>0.57)+8*sum(s>=0.57)+16*sum(s!=0.57))==29",
        "1/min(s-s)>1e308",
        "log(min(s-s))<-1e308",
        "if(min(s-s),0/0,1)",
        "(random()>=0)*(random()<1)*(random()!=random())",
    ] {
        assert!(holds(condition), "{condition}");
        assert!(!holds(&format!("1-({condition})")), "{condition}");
    }
}

#[test]
fn whole_amounts_stay_whole_if_the_capacities_have_no_small_multiple() {
    let capacities = [1_000_003, 1_000_033, 1_000_037, 1_000_039];
    let items = (1..200_u64).map(|item| [item * 4_999, 7 * item, 11 * item, 13 * item]);
    let instance = Instance::new(capacities, items).unwrap();
    // Rounding errors in the amounts would let a later bin beat the first.
    let spec = "item-centric:order=given,score=\"sum(abs((room-demand)-(r-s)*capacity))\"";
    assert_eq!(bins(spec, &instance), bins("first-fit", &instance));
}

#[test]
fn the_empty_bin_competes_as_the_last() {
    let instance = Instance::new([10], [[3], [3], [4], [0]]).unwrap();
    let with_score =
        |score: &str| bins(&format!("item-centric:order=given,fresh=true,score={score}"), &instance);
    assert_eq!(with_score("1"), [[0, 1, 2, 3]]);
    assert_eq!(with_score("sum(r)"), [[0], [1], [2], [3]]);
    assert_eq!(with_score("-1/0"), [[0, 1, 2, 3]]);
    assert_eq!(with_score("sum(room-demand!=4)"), [vec![0, 2, 3], vec![1]]);
}

#[test]
fn the_state_of_the_packing_is_that_of_the_step() {
    // When the third item comes, the rooms are 3 and 4.
    let instance = Instance::new([10], [[7], [6], [1], [2]]).unwrap();
    for condition in ["unpacked_items==2", "sum(unpacked)==0.3", "sum(total_room)==0.7"] {
        let spec = format!("item-centric:order=given,score=\"if({condition},sum(r),0)\"");
        assert_eq!(bins(&spec, &instance), [[0, 3], [1, 2]], "{condition}");
    }
}

#[test]
fn the_papers_five_draw_from_the_order_of_their_weight() {
    let instance = Instance::new([1000], (501..=900).map(|size| [size])).unwrap();
    for name in ["ffd-ratio", "ffd-val", "ffd-groups", "ffd-box", "ffd-bg"] {
        let mean_of_first = |weight: &str| {
            bins(&format!("{name}:weight={weight}"), &instance).concat()[..100].iter().sum::<usize>() / 100
        };
        assert!(mean_of_first("sum(s)") > 220 && mean_of_first("-sum(s)") < 180, "{name}");
    }
}

#[test]
fn random_makes_an_algorithm_randomised_alike_on_every_path() {
    let instance = Generator::uniform(100, 1..=50, 2, 90).unwrap().generate(1, "noise").unwrap();
    let mut packings = Vec::new();
    for spec in [
        "ffd:weight=\"sum(s)^1.3*(1+0.2*random())\"",
        "bin-centric:score=\"sum(exp(s*r))+random()/5\"",
        "item-centric:measure=\"random()\",score=\"log(sum(r))*random()\"",
    ] {
        let own = algorithm(spec);
        assert!(own.is_randomised());
        let run = |path, run| Packer::with_simd(&instance, path).pack(&own, 1, run).unwrap().bins();
        let first = run(SimdPath::best(), 0);
        assert!(SimdPath::available().into_iter().all(|path| run(path, 0) == first), "{spec}");

        // A packer that has made another run gives the same as a new one.
        let mut packer = Packer::new(&instance);
        assert_ne!(packer.pack(&own, 1, 1).unwrap().bins(), first, "{spec}");
        assert_eq!(packer.pack(&own, 1, 0).unwrap().bins(), first, "{spec}");
        packings.push(format!("{spec} {:?}", &first[..3]));
    }
    assert!(!algorithm("ffd:weight=\"sum(s)\"").is_randomised());
    insta::assert_snapshot!("same_bytes_of_random_formulas", packings.join("\n"));
}

#[test]
fn a_result_that_is_not_a_number_names_the_item() {
    let instance = Instance::new([10, 10], [[5, 5], [4, 1], [0, 3], [6, 6], [6, 6], [6, 6]]).unwrap();
    for spec in [
        "ffd:weight=\"sum(s/s)\"",
        "ffd-box:weight=\"sum(sqrt(s-0.1))>0\"",
        "ffd:weight=\"if(sum(s*log(s)),1,2)\"",
        "bin-centric:score=\"max(sum(s/s),1)\"",
        "item-centric:score=\"min(1,sum(s/s*r))\",fresh=true",
        "item-centric:measure=\"sum(unpacked*s/s)\"",
        "multi-bin:fill=\"sum(s/s)\",ties=product",
    ] {
        let error = solve(&instance, SolveOptions::default().algorithm(algorithm(spec))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadInput);
        let message = error.to_string();
        assert!(
            message.starts_with("item 2, ") && message.contains("not a number for the demands 0, 3"),
            "{message}"
        );
    }

    // A pair that does not fit is never rated.
    assert_eq!(bins("bin-centric:score=\"sum(sqrt(r-s))\"", &instance).concat().len(), 6);
}

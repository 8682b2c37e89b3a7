//! How formulas are read: their canonical form, their constants, their limits, and the messages for mistakes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use vecpack::{Algorithm, ErrorKind, Instance};

use crate::strategies::seeded;

fn canonical(spec: &str) -> String {
    spec.parse::<Algorithm>().unwrap_or_else(|error| panic!("{spec}: {error}")).to_string()
}

fn refusal(spec: &str) -> String {
    spec.parse::<Algorithm>().expect_err(spec).to_string()
}

#[test]
fn all_ways_of_writing_a_formula_have_one_spec() {
    let spec = r#"ffd-box:box=4,weight="max(sum(s^p),0.5)*-(a-(1-a))",a=-0.25,p=2"#;
    for written in [
        spec,
        "ffd-box: p=2.0, weight = \" max( sum((s) ^ +p),\n\t.50 ) * (-(a - (1e0 - a))) \", a=-25e-2",
        "FFD-BOX:WEIGHT=max(sum(s^p),0.5)*-(a-(1-a)),a=-.25,p='2'",
    ] {
        assert_eq!(canonical(written), spec);
    }
    assert_eq!(canonical("ffd-box:weight=\"sum\""), "ffd-box:box=4");
    assert_eq!(canonical("bin-centric:score=sum(s*r),weights=unit"), "bin-centric:score=\"sum(s*r)\"");
    // A constant hides a variable that came later than `s`, `r`, `demand`, `room` and `capacity`.
    assert_eq!(canonical("ffd:weight=total,total=1e20"), "ffd:weight=\"total\",centric=item,total=1e20");
}

#[test]
fn a_mistake_has_carets_under_it() {
    // In each formula, the mistake stands between the bars.
    for (marked, cause) in [
        ("sum(s^|q|)", "`q` is unknown"),
        ("|summ|(s)", "did you mean `sum`?"),
        ("sum(s|**|2)", "a power is written with ^"),
        ("sum(2|s|)", "a product is written with *"),
        ("sum(s*|r|)", "only a score knows a bin"),
        ("sum(|unpacked|)", "before anything is packed"),
        ("max(s)+2*|s|", "must give one number"),
        ("|sum|(1)", "takes one vector"),
        ("1+|if|(1,2)", "a condition and two values"),
        ("0<sum(s)|<|1", "cannot be chained"),
        ("sum(s)*|1.2.3|", "not a finite number"),
        ("sum(s)*|1e999|", "not a finite number"),
        ("sum(s)|)|", "expected an operator"),
        ("sum(s)+|random|", "needs brackets"),
        ("sum(s|²|)", "found `²`"),
        ("sum(s|[|0])", "axis==1"),
        ("sum(s||", "found the end of the formula"),
        ("|system|(1)", "there is no function"),
    ] {
        let [before, mistake, after] = marked.split('|').collect::<Vec<_>>()[..] else { panic!("{marked}") };
        let message = refusal(&format!("ffd:weight=\"{before}{mistake}{after}\""));
        let carets = " ".repeat(before.len()) + &"^".repeat(mistake.chars().count().max(1));
        assert!(message.ends_with(&format!("\n    {before}{mistake}{after}\n    {carets}")), "{message}");
        assert!(message.contains(cause), "{message}");
    }

    let long = refusal(&format!("ffd:weight=\"{0}?{0}\"", "1 +\n".repeat(100)));
    let [_, shown, carets] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert_eq!((shown.chars().nth(carets.len() - 1), shown.chars().count() < 110), (Some('?'), true));
}

#[test]
fn keys_that_cannot_work_are_refused() {
    for (spec, cause) in [
        ("ffd:weight=\"sum(s)\",p=2", "`ffd` has no parameter `p`"),
        ("ffd:weight=\"sum(s^p)\",p=two", "the constant `p` cannot be `two`"),
        ("ffd:weight=\"sum(s^p)\",p=nan", "the constant `p` cannot be `nan`"),
        ("ffd:weight=\"sum(s^p)\",p=1,p=2", "`p` of `ffd` is given twice"),
        ("ffd:weight=\"sum(s)\",s=1", "`ffd` has no parameter `s`"),
        ("ffd-ratio:weight=\"sum(s^x)\",x=2", "`x` is a parameter of the algorithm"),
        ("ffd:weight=summ", "expected one of sum, avg, prod, or a formula"),
        ("ffd:weight=\"sum(s)", "the quotes must enclose the whole value"),
        ("bin-centric:score=\"sum(s*r)\",weights=avg", "`weights` has no effect"),
        ("item-centric:fit=best,score=\"sum(r)\"", "`fit` has no effect"),
        ("dotp:k=\"sum(s)\"", "expected a whole number"),
    ] {
        assert!(refusal(spec).contains(cause), "{spec}: {}", refusal(spec));
    }
}

#[test]
fn the_limits_of_length_and_depth_are_exact() {
    let instance = Instance::new([9; 64], [[5; 64], [6; 64]]).unwrap();
    let packs = |formula: String| {
        let algorithm: Algorithm = format!("ffd:weight={formula}").parse().unwrap();
        assert_eq!(algorithm.pack(&instance, 1).unwrap().bins(), [[1], [0]]);
    };
    let chain = |terms: usize| format!("sum(s{})", "*1".repeat(terms));
    let nest = |levels: usize| format!("{}s{}", "sum(s+".repeat(levels), ")".repeat(levels));
    packs(chain(997));
    packs(nest(64));
    for (formula, cause) in [
        (chain(998), "limit of 2,000 characters"),
        ("(".repeat(1_000_000), "limit of 2,000 characters"),
        (format!("1{}", "+.5".repeat(600)), "limit of 2,000 characters"),
        (nest(65), "limit of 64 levels"),
        ("-".repeat(65) + "1", "limit of 64 levels"),
        ("1^".repeat(65) + "1", "limit of 64 levels"),
    ] {
        assert!(refusal(&format!("ffd:weight={formula}")).contains(cause));
    }
}

/// Formulas that are well formed, with brackets around every operation.
fn well_formed() -> impl Strategy<Value = String> {
    let leaves =
        ["s", "r", "room", "demand", "capacity", "unpacked", "0", "2", "0.3", "1e-9", "1e300", "items"];
    let tree = select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(6, 40, 3, |inner| {
        let operators = select(vec!["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!="]);
        prop_oneof![
            6 => (inner.clone(), operators, inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            2 => (select(vec!["-", "abs", "sqrt", "exp", "log"]), inner.clone()).prop_map(|(name, a)| format!("({name}({a}))")),
            1 => (select(vec!["sum", "prod", "mean", "min"]), inner.clone()).prop_map(|(name, a)| format!("{name}(s * {a})")),
            1 => (select(vec!["if", "max"]), vec(inner, 3)).prop_map(|(name, all)| format!("{name}({})", all.join(", "))),
        ]
    });
    tree.prop_map(|formula| format!("sum(s + {formula})"))
}

/// Pieces of formulas and of other things, in any order.
fn jumble() -> impl Strategy<Value = String> {
    let pieces = "s r sum( max( if( random() ( ) ) ) , + - * / ^ < == = 1 .5 2e e- . \" ' : é \u{0} \n p";
    let piece =
        prop_oneof![20 => select(Vec::from_iter(pieces.split(' '))).prop_map(str::to_owned), 1 => ".{0,2}"];
    vec(piece, 0..9).prop_map(|pieces| pieces.concat())
}

/// Whatever is accepted has a canonical form that means the same, and packs or fails cleanly.
fn assert_sound(formula: &str) -> bool {
    let Ok(algorithm) = format!("bin-centric:score=\"{formula}\"").parse::<Algorithm>() else { return false };
    let again: Algorithm = algorithm.to_string().parse().unwrap();
    assert_eq!(again, algorithm);
    let instance = Instance::new([10, 7], (0..12).map(|item| [1 + item % 5, 1 + item % 3])).unwrap();
    let [first, second] = [algorithm, again].map(|own| own.pack(&instance, 1).map(|packing| packing.bins()));
    assert_eq!(first, second);
    assert!(first.is_ok() || first.is_err_and(|error| error.kind() == ErrorKind::BadInput));
    true
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn a_well_formed_formula_survives_its_canonical_form(formula in well_formed()) {
        assert!(assert_sound(&formula));
    }

    #[test]
    fn random_text_is_read_or_refused_without_a_panic(text in jumble(), formula in well_formed(), cut: prop::sample::Index) {
        assert_sound(&text);
        let (before, after) = formula.split_at(cut.index(formula.len()));
        assert_sound(&format!("{before}{text}{after}"));
        assert_sound(before);
    }
}

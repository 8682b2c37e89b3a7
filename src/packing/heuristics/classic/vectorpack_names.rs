//! The names that Vectorpack and the literature use for the classic heuristics, such as `BCS-DP1-Avg-Dyn`.

/// The spec that such a name stands for. Returns `None` for any other name, and for a variant that we lack.
pub(crate) fn spec_of(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let item_centric = |fit: &str, order: &str, measure: &str, weights: &[&str]| {
        let measure = ["l1", "l2", "linf"].contains(&measure).then_some(measure)?;
        Some(format!(
            "item-centric:fit={fit},order={order},measure={measure},weights={}",
            weighting(weights)?
        ))
    };

    match name.split('-').collect::<Vec<&str>>()[..] {
        ["ff"] => item_centric("first", "given", "l1", &["unit"]),
        ["ffd", measure, ref weights @ ..] => item_centric("first", "decreasing", measure, weights),
        ["bf", measure, ref weights @ ..] => item_centric("best", "given", measure, weights),
        ["wf", measure, ref weights @ ..] => item_centric("worst", "given", measure, weights),
        ["bfd", "t1", measure, ref weights @ ..] => item_centric("best", "decreasing", measure, weights),
        ["wfd", "t1", measure, ref weights @ ..] => item_centric("worst", "decreasing", measure, weights),
        ["bcs", score @ ("dp1" | "dp2" | "l2norm" | "tfsum" | "tfmin"), ref weights @ ..] => {
            Some(format!("bin-centric:score={score},weights={}", weighting(weights)?))
        }
        ["wfdm", "bs", measure @ ("l1" | "l2" | "linf"), ref weights @ ..] => {
            Some(format!("multi-bin:fill=wfd-{measure},weights={}", weighting(weights)?))
        }
        ["pairing", "bs", score @ ("dp1" | "dp2"), ref weights @ ..] => {
            Some(format!("multi-bin:fill=pairing-{score},weights={}", weighting(weights)?))
        }
        _ => None,
    }
}

fn weighting(parts: &[&str]) -> Option<&'static str> {
    Some(match parts {
        ["unit"] => "unit",
        ["avg"] => "avg",
        ["expo"] => "expo",
        ["reciprocavg"] => "reciprocal",
        ["avg", "dyn"] => "avg-dyn",
        ["expo", "dyn"] => "expo-dyn",
        ["reciprocavg", "dyn"] => "reciprocal-dyn",
        ["utilratio"] => "utilisation",
        _ => return None,
    })
}

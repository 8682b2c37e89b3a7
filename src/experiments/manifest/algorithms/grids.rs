//! Writing out the grids and ranges of the `algorithms`.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;

use super::AlgorithmEntry;
use super::configuration::Method;
use super::program::Program;
use crate::Algorithm;
use crate::error::{Error, Result};
use crate::experiments::manifest::written::checked_runs;
use crate::experiments::manifest::yaml::ranges;
use crate::formats::List;
use crate::formats::syntax::yaml::Place;
use crate::wording::{quoted, thousands};

const MAX_CONFIGURATIONS: usize = 10_000;

/// A label with its grids written out.
pub(crate) struct ExpandedLabel {
    pub(crate) name: String,
    pub(super) place: Place,
    pub(crate) members: Vec<Member>,
}

pub(crate) struct Member {
    pub(crate) method: Method,
    /// The runs that its entry asks for.
    pub(super) runs: Option<u64>,
    pub(super) place: Place,
}

impl ExpandedLabel {
    pub(crate) fn specs(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.method.spec())
    }
}

pub(crate) fn expand(
    written: &IndexMap<String, (List<AlgorithmEntry>, Place)>,
    programs: &IndexMap<String, Program>,
    place: &Place,
) -> Result<Vec<ExpandedLabel>> {
    if written.is_empty() {
        return Err(place.error("expected at least one algorithm"));
    }
    let mut expansion = Expansion { programs, room: MAX_CONFIGURATIONS };
    let labels = written.iter().map(|(name, (entries, place))| {
        Ok(ExpandedLabel {
            name: name.clone(),
            place: place.clone(),
            members: expansion.members(entries, None, place)?,
        })
    });
    labels.collect::<Result<Vec<ExpandedLabel>>>().and_then(|labels| check_commands(&labels).map(|()| labels))
}

/// Only all labels together tell which words in a command's braces are parameters.
fn check_commands(labels: &[ExpandedLabel]) -> Result<()> {
    let programs =
        || labels.iter().flat_map(|label| &label.members).filter_map(|member| member.method.program());
    let mut keys: HashMap<&str, HashSet<&str>> = HashMap::new();
    for program in programs() {
        keys.entry(&program.name).or_default().extend(program.parameters.keys().map(String::as_str));
    }
    programs().try_for_each(|program| {
        program.place.at("command").check(program.check_placeholders(&keys[program.name.as_str()]))
    })
}

struct Expansion<'a> {
    programs: &'a IndexMap<String, Program>,
    /// How many more configurations the manifest may have.
    room: usize,
}

/// A parameter, with each of its values and the place where that is written.
type Axis<'a> = (&'a str, Vec<(String, Place)>);
/// One value from each axis.
type Point<'a> = Vec<&'a (String, Place)>;

impl Expansion<'_> {
    fn members(
        &mut self,
        entries: &[AlgorithmEntry],
        runs: Option<u64>,
        place: &Place,
    ) -> Result<Vec<Member>> {
        let mut members: Vec<Member> = Vec::new();
        for (position, entry) in entries.iter().enumerate() {
            let place = place.at(position);
            let methods: Vec<Method> = match entry {
                AlgorithmEntry::Spec(spec) => self.of_spec(spec, &place)?,
                AlgorithmEntry::Grid { name, parameters } => {
                    let axes = parameters.iter().map(|(key, values)| {
                        axis(key, values.iter().map(|value| value.0.as_str()), &place.at(name).at(key))
                    });
                    self.of_grid(name, &axes.collect::<Result<Vec<Axis<'_>>>>()?, &place)?
                }
                AlgorithmEntry::WithRuns(own) => {
                    let runs = place.at("runs").check(checked_runs(own.runs))?;
                    members.extend(self.members(&own.algorithm, Some(runs), &place.at("algorithm"))?);
                    continue;
                }
            };
            members.extend(methods.into_iter().map(|method| Member { method, runs, place: place.clone() }));
        }
        Ok(members)
    }

    fn of_spec(&mut self, spec: &str, place: &Place) -> Result<Vec<Method>> {
        if spec.contains('=') && !spec.contains(':') {
            return Err(place.error(format!(
                "{} is cut off from its algorithm, because a comma in brackets starts the next entry; \
                 put the spec in quotes, as in [\"ffd-bg:groups=6,box=4\"]",
                quoted(spec)
            )));
        }
        if let Some(program) = self.programs.get(spec) {
            self.make_room(1, place)?;
            return Ok(vec![Method::External(Arc::new(program.clone()))]);
        }

        // A spec is a grid too, because its values may be ranges.
        let (name, settings) = place.check(Algorithm::parts_of(spec))?;
        let axes = settings.into_iter().map(|(key, value)| axis(key, [value].into_iter(), place));
        self.of_grid(name, &axes.collect::<Result<Vec<Axis<'_>>>>()?, place)
    }

    /// Every combination of the parameters' values; the last parameter varies fastest.
    fn of_grid(&mut self, name: &str, axes: &[Axis<'_>], place: &Place) -> Result<Vec<Method>> {
        // The size of a grid is checked before it is expanded, because it can be astronomical.
        self.make_room(axes.iter().fold(1, |size, (_, values)| values.len().saturating_mul(size)), place)?;
        let mut points: Vec<Point<'_>> = vec![Vec::new()];
        for (_, values) in axes {
            let extended = points
                .iter()
                .flat_map(|point| values.iter().map(move |value| [point, &[value][..]].concat()));
            points = extended.collect();
        }

        // With parameters, the name of one of our algorithms means that, even if a program has the same name.
        match self.programs.get(name).filter(|_| name.parse::<Algorithm>().is_err()) {
            Some(program) => points.iter().map(|point| program_at(program, axes, point)).collect(),
            None => algorithms_at(name, axes, &points, place),
        }
    }

    fn make_room(&mut self, configurations: usize, place: &Place) -> Result<()> {
        self.room = self.room.checked_sub(configurations).ok_or_else(|| too_many(place))?;
        Ok(())
    }
}

fn algorithms_at(name: &str, axes: &[Axis<'_>], points: &[Point<'_>], place: &Place) -> Result<Vec<Method>> {
    let mut algorithms: Vec<Algorithm> = Vec::new();
    let mut taken_once: HashSet<String> = HashSet::new();
    for point in points {
        let settings: Vec<(&str, &str)> =
            axes.iter().zip(point).map(|((key, _), (value, _))| (*key, value.as_str())).collect();
        let place_of = |position: Option<usize>| position.map_or(place, |position| &point[position].1);
        let algorithm = Algorithm::new(name, &settings, |position, error| place_of(position).error(error))?;
        // In a list of weights, one that lacks a constant is the same for all values of that.
        let ignores_a_key = settings.iter().any(|(key, _)| algorithm.check_takes(key).is_err());
        if !ignores_a_key || taken_once.insert(algorithm.to_string()) {
            algorithms.push(algorithm);
        }
    }

    for (key, values) in axes {
        let verdicts = algorithms.iter().map(|algorithm| algorithm.check_takes(key));
        if let Some(((_, place), verdict)) = values.first().zip(verdicts.reduce(Result::or)) {
            place.check(verdict)?;
        }
    }
    Ok(algorithms.into_iter().map(Method::Own).collect())
}

fn program_at(program: &Program, axes: &[Axis<'_>], point: &Point<'_>) -> Result<Method> {
    let mut parameters: BTreeMap<String, String> = BTreeMap::new();
    for (&(key, _), (value, place)) in axes.iter().zip(point) {
        place.check(program.check_parameter(key, value))?;
        if parameters.insert(key.to_owned(), value.clone()).is_some() {
            return Err(place.error(format!("`{key}` of `{}` is given twice", program.name)));
        }
    }
    Ok(Method::External(Arc::new(program.with_parameters(parameters))))
}

fn too_many(place: &Place) -> Error {
    place.error(format!(
        "the grids hold more than the limit of {} configurations",
        thousands(MAX_CONFIGURATIONS)
    ))
}

/// Writes out the ranges among a parameter's values.
fn axis<'a, 'v>(key: &'a str, written: impl Iterator<Item = &'v str>, place: &Place) -> Result<Axis<'a>> {
    let mut values: Vec<(String, Place)> = Vec::new();
    for (position, text) in written.enumerate() {
        let place = place.at(position);
        match place.check(ranges::values_of(text))? {
            Some(_) if values.len() > MAX_CONFIGURATIONS => return Err(too_many(&place)),
            Some(numbers) => values.extend(numbers.into_iter().map(|number| (number, place.clone()))),
            None => values.push((text.to_owned(), place)),
        }
    }
    Ok((key, values))
}

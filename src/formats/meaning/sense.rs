//! What a column holds, to judge by the words of its heading.

use super::heading::{Heading, key};
use super::vocabulary::{Kind, Meaning, meaning_of};
use crate::formats::amounts::unit::Unit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Resource(Kind, Form),
    /// How many there are of a row, if it is a [`Meaning::Guest`], a `Host` or a `Machine`.
    CountOf(Meaning),
    Name,
    Identifier,
    Price,
    Duration,
    /// Anything else that is known not to be packed, such as a date.
    NoResource,
    /// It may be a resource with a name of the user's own.
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// The resource itself, as in `vCPUs` or `Instance Memory`.
    Plain,
    /// What a running machine uses of it, or may use.
    Usage,
    /// Something about it, as in `cores per socket` or `root disk`.
    Qualified,
}

/// A word of a heading in lower case, with its meaning if it has one.
pub(super) type Term = (String, Option<Meaning>);

impl Sense {
    pub(super) fn of(text: &str, heading: &Heading, terms: &[Term]) -> Self {
        use Meaning::*;
        let (key, has) = (key(text), |wanted: Meaning| terms.iter().any(|term| term.1 == Some(wanted)));
        let meanings: Vec<Option<Meaning>> = terms.iter().map(|term| term.1).collect();

        // The last word of an English heading says what it is, so a `cost center` is no cost.
        match meanings[..] {
            [.., Some(Name)] => return Self::Name,
            [.., Some(Identifier | PerhapsIdentifier)] if !has(Per) => return Self::Identifier,
            _ if Price.is_in(&key) || has(Price) => return Self::Price,
            [.., None | Some(Identifier | PerhapsIdentifier | Guest | Host | Machine), Some(Ordinal)]
            | [Some(Ordinal)] => {
                return Self::Identifier;
            }
            [Some(Identifier | PerhapsIdentifier), Some(Tally)] if terms[1].0.starts_with('n') => {
                return Self::Identifier;
            }
            _ if ItemName.is_in(&key) || HostName.is_in(&key) => return Self::Name,
            _ if has(Moment) => return Self::NoResource,
            _ => {}
        }
        if let Some(kind) = Kind::ALL.into_iter().find(|&kind| Resource(kind).is_in(&key)) {
            return Self::Resource(kind, Form::Plain);
        }
        match Kind::ALL.into_iter().filter(|&kind| has(Resource(kind))).collect::<Vec<Kind>>()[..] {
            [] if has(Duration) => Self::Duration,
            [] => counted_noun(text, terms).map_or(Self::Unknown, Self::CountOf),
            [kind] => Self::Resource(kind, form(kind, heading, &meanings)),
            [Kind::Memory, Kind::Gpu] | [Kind::Gpu, Kind::GpuMemory] => {
                Self::Resource(Kind::GpuMemory, form(Kind::GpuMemory, heading, &meanings))
            }
            [kind, ..] => Self::Resource(kind, Form::Qualified),
        }
    }

    pub(super) fn kind(self) -> Option<Kind> {
        if let Self::Resource(kind, _) = self { Some(kind) } else { None }
    }

    pub(super) fn is_plain(self) -> bool {
        matches!(self, Self::Resource(_, Form::Plain))
    }

    /// Whether its numbers could be added up in a bin.
    pub(super) fn may_be_resource(self) -> bool {
        matches!(self, Self::Resource(..) | Self::CountOf(_) | Self::Duration | Self::Unknown)
    }
}

/// Whether two headings are plain names of one resource, as `cpu` and `# Cores` are.
pub(in crate::formats) fn same_resource(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| {
        let heading = Heading::parse(text);
        Sense::of(text, &heading, &terms(text, &heading))
    });
    a == b && a.is_plain()
}

fn form(kind: Kind, heading: &Heading, meanings: &[Option<Meaning>]) -> Form {
    use Meaning::*;
    let is_neutral = |meaning: &Option<Meaning>| match meaning {
        // A count of disks is not their size.
        Some(Tally | Ordinal) => matches!(kind, Kind::Cpu | Kind::Gpu | Kind::Pods),
        other => matches!(other, Some(Resource(_) | Filler | Vendor | Most | Per | Guest | Host | Machine)),
    };
    let is_ratio = meanings.windows(2).any(|pair| matches!(pair, [Some(Per), Some(Resource(_))]));
    // CPUs in millions are a clock rate.
    let is_clock = kind == Kind::Cpu && heading.unit.is_multiple();
    if heading.is_share || meanings.contains(&Some(Usage)) {
        Form::Usage
    } else if meanings.iter().all(is_neutral) && !is_ratio && !is_clock {
        Form::Plain
    } else {
        Form::Qualified
    }
}

/// The noun of `nb_instances`, `# of hosts` or `node count`. `instance num` may be a label, and is none of these.
fn counted_noun(text: &str, terms: &[Term]) -> Option<Meaning> {
    use Meaning::*;
    let words: Vec<&Term> = terms.iter().filter(|term| term.1 != Some(Filler)).collect();
    let noun = match words[..] {
        [(_, Some(Tally | Ordinal)), (noun, meaning)] if noun.ends_with('s') => meaning,
        [(noun, meaning)] if text.starts_with('#') && noun.ends_with('s') => meaning,
        [(_, meaning), (tally, Some(Tally))] if !tally.starts_with('n') => meaning,
        _ => &None,
    };
    noun.filter(|noun| matches!(noun, Guest | Host | Machine))
}

/// The words of a heading, without its unit. Of Kubernetes' `nvidia.com/gpu`, only `gpu` counts.
pub(super) fn terms(text: &str, heading: &Heading) -> Vec<Term> {
    let after_domain =
        text.split_once('/').filter(|(domain, _)| domain.contains('.') && !domain.contains(' '));
    let words = match after_domain {
        Some((_, name)) => name.to_owned(),
        None if heading.stem.is_empty() && heading.unit == Unit::MILLI => text.to_owned(),
        None => format!("{} {}", heading.stem, heading.remarks.join(" ")),
    };
    words
        .split(|mark: char| !mark.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .flat_map(split)
        .collect()
}

/// Splits `vCPUCount` at its capitals, and `maxmem` into known words.
fn split(word: &str) -> Vec<Term> {
    if let Some(terms) = into_known_words(&word.to_lowercase(), 3) {
        return terms;
    }
    // A word starts at a capital after a small letter, or at the last of several capitals.
    let marks: Vec<(usize, char)> = word.char_indices().collect();
    let is_small = |at: usize| marks.get(at).is_some_and(|mark| mark.1.is_lowercase());
    let starts_word = |&at: &usize| {
        marks[at].1.is_uppercase() && (is_small(at - 1) || (is_small(at + 1) && is_small(at + 2)))
    };
    let mut ends: Vec<usize> = (1..marks.len()).filter(starts_word).map(|at| marks[at].0).collect();
    ends.push(word.len());
    let starts = std::iter::once(0).chain(ends.iter().copied());
    let parts = starts.zip(&ends).map(|(start, &end)| word[start..end].to_lowercase());
    parts.flat_map(|part| into_known_words(&part, 3).unwrap_or_else(|| vec![(part, None)])).collect()
}

/// Short words are not looked for inside others, or else `score` would be `s` and `core`, and `usage` would be an age.
fn into_known_words(word: &str, most: usize) -> Option<Vec<Term>> {
    const LONGEST: usize = 40;
    if let Some(meaning) = meaning_of(word) {
        return Some(vec![(word.to_owned(), Some(meaning))]);
    }
    let mut ends =
        (1..word.len()).rev().filter(|&at| most > 1 && word.len() <= LONGEST && word.is_char_boundary(at));
    ends.find_map(|at| {
        let (first, rest) = (meaning_of(&word[..at])?, into_known_words(&word[at..], most - 1)?);
        let is_sure = match (first, rest[0].1?) {
            (Meaning::Tally, _) | (Meaning::Guest, Meaning::Identifier) => true,
            (_, Meaning::Moment) => false,
            _ => at > 2 && (rest[0].0.len() > 2 || rest[0].0 == "id"),
        };
        is_sure.then(|| [vec![(word[..at].to_owned(), Some(first))], rest].concat())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn all_are(sense: Sense, headings: &str) {
        for text in headings.split(", ") {
            let heading = Heading::parse(text);
            assert_eq!(Sense::of(text, &heading, &terms(text, &heading)), sense, "{text}");
        }
    }

    #[test]
    fn headings_of_real_exports_are_understood() {
        let plain = |kind| Sense::Resource(kind, Form::Plain);
        all_are(
            plain(Kind::Cpu),
            "cpu, vCPUs, VCPUS, # Cores, CPU(s), CPU(cores), cpu_milli, millicores, NumCpu, ncpus, maxcpu, \
             numberOfCores, vcpu_count, guestCpus, ReqCPUS, vInfoCPUs, vHostNumCpuCores, *Cores, VCpuInfo.DefaultVCpus",
        );
        all_are(
            plain(Kind::Memory),
            "RAM (GiB), MemoryGiB, Instance Memory, maxmem, MEMORY_GB, memoryInMb, *Memory (In MB), vHostMemorySize",
        );
        all_are(plain(Kind::Gpu), "GPUs, num_gpu, AcceleratorCount, nvidia.com/gpu, gpu_milli");
        all_are(plain(Kind::GpuMemory), "GPU memory, VRAM (GB)");
        all_are(plain(Kind::Pods), "max_pods, Max Pods, pods per node, pod_limit");
        all_are(Sense::Resource(Kind::Cpu, Form::Usage), "CPU usage %, cpu_limit, CPU (%)");
        all_are(Sense::Resource(Kind::Cpu, Form::Qualified), "Cores per CPU, CPU (MHz), cpu_hours");
        all_are(
            Sense::Identifier,
            "rack, VLAN ID, vmid, rack_no, rack_num, order number, Cost Center, GPU model",
        );
        all_are(Sense::Price, "Price per vCPU, SpotPrice, $/h, Stückpreis, EUR");
        all_are(Sense::CountOf(Meaning::Machine), "nb_instances, # of servers, machine count");
        all_are(Sense::NoResource, "uptime, creation_time, Start Date");
        all_are(
            Sense::Unknown,
            "rack_units, ports, slots, score, load, frames, licences, disks, bandwidth, pages",
        );
    }
}

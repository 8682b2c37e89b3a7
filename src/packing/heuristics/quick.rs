//! `quick` is a portfolio: it runs several of the paper's algorithms and of the classic heuristics, and keeps the best packing.
//!
//! No single heuristic wins on all classes. The geometric ones are best on small items and the randomised
//! ones on large items, as the report shows, so the portfolio has some of each.

use super::classic::item_centric::ItemCentric;
use super::classic::{MatchScore, Measure, WeightRule, Weighting, bin_centric};
use super::definition::{AlgorithmDefinition, Control, Run};
use super::engine::{Pick, Score, Workspace};
use super::formula::Rule;
use super::paper::ffd_bg;
use super::settings::Settings;
use crate::packing::problem::volume_bound;
use crate::packing::random::Stream;
use crate::packing::work::{Stopped, Unfinished, in_parallel};

pub(crate) const QUICK: AlgorithmDefinition = AlgorithmDefinition {
    name: "quick",
    summary: "The best of ffd, dotp and l2 and, on small instances, of many randomised runs and four classic heuristics",
    parameters: &[],
    is_randomised: true,
    pack: |run| {
        let lower_bound = volume_bound(run.workspace.instance).max(1);
        Ok(pack_best(run, lower_bound)?)
    },
};

/// One heuristic of the portfolio.
#[derive(Clone, Copy)]
enum Member {
    Ffd(Score),
    Geometric {
        score: Score,
        k: usize,
    },
    FfdBox(usize),
    FfdGroups(usize),
    WeightedFfd(Measure, WeightRule),
    /// With the average of the unpacked items as the weights.
    BinCentric(MatchScore),
}

/// The members that run on every instance. Of packings with equally many bins, the first is kept.
const ALWAYS: [Member; 4] = [
    Member::Ffd(Score::Sum),
    Member::Ffd(Score::Product),
    Member::Geometric { score: Score::Dot, k: 1 },
    Member::Geometric { score: Score::L2, k: 1 },
];
/// The positions in [`ALWAYS`] with the slow members first, which keeps the threads equally busy.
const SLOW_FIRST: [usize; 4] = [3, 2, 0, 1];

/// The further runs are these once, and then the randomised ones in turn. Their parameters are values
/// from the paper's grid.
const GRASP: [Member; 4] = [
    Member::Geometric { score: Score::Dot, k: 2 },
    Member::Geometric { score: Score::L2, k: 2 },
    Member::Geometric { score: Score::Dot, k: 3 },
    Member::Geometric { score: Score::L2, k: 3 },
];
const RANDOMISED: [Member; 4] =
    [Member::FfdBox(4), Member::FfdGroups(20), Member::FfdBox(6), Member::FfdGroups(6)];

/// These come last. Of the classic heuristics, they saved the most bins for their time on the tuning instances.
///
/// The multi-bin ones seem to do well on Vectorpack's triplets, but only because those files list the items bin by
/// bin, so that first fit in file order is optimal.
const CLASSIC: [Member; 4] = [
    Member::WeightedFfd(Measure::L2, WeightRule::Average),
    Member::WeightedFfd(Measure::Linf, WeightRule::Unit),
    Member::BinCentric(MatchScore::DotProduct),
    Member::BinCentric(MatchScore::Distance),
];
/// Their time grows with items² × dimensions. Up to this product, it is some milliseconds.
const MOST_WORK_FOR_CLASSIC: usize = 10_000_000;

/// The further runs together read at most this many demands, which takes some milliseconds.
const DEMANDS_FOR_FURTHER_RUNS: usize = 1_000_000;
/// This gives each randomised member about the 100 runs that it has in the paper.
const MOST_FURTHER_RUNS: usize = 400;

/// A number of bins, and the bin of each item.
type Assignment = (usize, Vec<u32>);

/// Leaves the best packing of the portfolio in the workspace. It ends early if one reaches `lower_bound`.
pub(crate) fn pack_best(run: Run<'_, '_>, lower_bound: usize) -> Result<(), Stopped> {
    let Run { settings, workspace, stream, control } = run;
    let further_runs =
        (DEMANDS_FOR_FURTHER_RUNS / workspace.instance.demands().len().max(1)).min(MOST_FURTHER_RUNS);
    let further_members = GRASP.iter().chain(RANDOMISED.iter().cycle()).take(further_runs);
    let classic_work = workspace.instance.len().saturating_mul(workspace.instance.demands().len());
    let classic_members = CLASSIC.iter().filter(|_| classic_work <= MOST_WORK_FOR_CLASSIC);

    // On a large instance each member takes seconds, which is worth a separate index for each thread.
    let (mut best, first_members): (Option<Assignment>, &[Member]) =
        if further_runs < GRASP.len() && control.threads > 1 {
            (best_in_parallel(workspace, settings, control), &[])
        } else {
            (None, &ALWAYS)
        };

    for member in first_members.iter().chain(further_members).chain(classic_members) {
        if workspace.stop.is_raised() || best.as_ref().is_some_and(|&(bins, _)| bins <= lower_bound) {
            break;
        }
        let found = member.assignment(Run { settings, workspace, stream, control });
        best = best.into_iter().chain(found).min_by_key(|&(bins, _)| bins);
    }

    // FFD has no work budget, so only the stop signal can leave the portfolio without a packing.
    workspace.stop.check()?;
    (_, workspace.bin_of) = best.ok_or(Stopped)?;
    Ok(())
}

/// The best result of the members in [`ALWAYS`], each on a workspace of its own.
fn best_in_parallel(
    workspace: &Workspace<'_>,
    settings: &Settings,
    control: Control<'_>,
) -> Option<Assignment> {
    let mut positions = SLOW_FIRST;
    let results = in_parallel(control.threads, &mut positions, |&mut position| {
        // These members draw no random numbers, so any stream will do.
        let (workspace, stream) = (&mut workspace.sibling(), &mut Stream::new(0, &[]));
        let found = ALWAYS[position].assignment(Run { settings, workspace, stream, control });
        found.map(|assignment| (position, assignment))
    });
    let best = results.into_iter().flatten().min_by_key(|&(position, (bins, _))| (bins, position));
    best.map(|(_, assignment)| assignment)
}

impl Member {
    /// Packs the instance and tells the observer. Returns `None` if the member gave up.
    fn assignment(self, Run { settings, workspace, stream, control }: Run<'_, '_>) -> Option<Assignment> {
        workspace.unpack_all();
        self.pack(Run { settings, workspace, stream, control }).ok()?;
        control.observer.inspect(|observer| observer.found_packing(&workspace.bin_of));
        Some((workspace.bin_count(), workspace.bin_of.clone()))
    }

    fn pack(self, run: Run<'_, '_>) -> Result<(), Unfinished> {
        let ties = run.settings.ties();
        match self {
            Self::Ffd(weight) => {
                run.workspace.sort(weight, ties)?;
                Ok(run.workspace.first_fit()?)
            }
            Self::Geometric { score, k } => {
                Ok(run.workspace.fill_bins_by(score, ties, Pick { k, at_random: None })?)
            }
            Self::FfdBox(box_size) => ffd_bg::pack(Rule::Named(Score::Sum), 1, box_size, run),
            Self::FfdGroups(groups) => {
                ffd_bg::pack(Rule::Named(Score::Sum), groups, ffd_bg::WHOLE_GROUP, run)
            }
            Self::WeightedFfd(measure, rule) => ItemCentric {
                measure: Rule::Named(measure),
                weighting: Weighting::Static(rule),
                ..ItemCentric::FFD
            }
            .pack(run),
            Self::BinCentric(score) => {
                bin_centric::pack(Rule::Named(score), Weighting::Dynamic(WeightRule::Average), run)
            }
        }
    }
}

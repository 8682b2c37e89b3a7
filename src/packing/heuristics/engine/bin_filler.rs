//! Bin-centric packing keeps one bin open, and asks the index for the best item to add to it. When no
//! item fits any more, the next bin opens.

use super::index::{self, Candidate, Coordinates, Merit, Shortlist, Tree};
use super::room::{fits, take};
use super::score::{CommonDenominator, Score};
use super::simd::SimdPath;
use super::unpacked::{UnpackedItems, first_copies};
use crate::packing::problem::{Instance, UNPACKED};
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Stopped, WorkBudget};

pub(super) struct BinFiller<'a> {
    pub(super) instance: &'a Instance,
    pub(super) coordinates: Coordinates,
    pub(super) unpacked: UnpackedItems,
    pub(super) tree: Tree,
    shortlist: Shortlist,
    /// The room of the open bin: exactly, and as a point in the coordinates of the index.
    pub(super) room: Vec<u64>,
    pub(super) room_point: Vec<f32>,
    /// The best unpacked items for an empty bin, in order.
    openers: Vec<u32>,
}

/// Which of the `k` best items that fit is packed: the last of them, or a random one if there is a stream.
pub(crate) struct Pick<'a> {
    pub(crate) k: usize,
    pub(crate) at_random: Option<&'a mut Stream>,
}

impl Pick<'_> {
    pub(crate) const BEST: Self = Self { k: 1, at_random: None };

    /// The position to pick in a ranking of this many items, unless there are none.
    #[inline]
    fn position(&mut self, items: usize) -> Option<usize> {
        let last = self.k.min(items).checked_sub(1)?;
        Some(self.at_random.as_mut().map_or(last, |stream| stream.below(last as u32 + 1) as usize))
    }
}

/// How items are ranked for a bin: by the score if there is one, and then by their rank.
#[derive(Clone, Copy)]
pub(super) struct Ranking<'a> {
    pub(super) score: Option<Score>,
    pub(super) by_rank: &'a [u32],
    /// All items, as this ranking orders them for an empty bin.
    pub(super) for_empty_bin: &'a [u32],
    pub(super) denominator: &'a CommonDenominator,
}

/// An unpacked item, as its type and its position among the unpacked copies of that type.
type TypeAndCopy = (usize, usize);

impl<'a> BinFiller<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        denominator: &CommonDenominator,
        path: SimdPath,
        stop: &StopSignal,
    ) -> Result<Self, Stopped> {
        let coordinates = Coordinates::new(instance, denominator);
        let first_copy = first_copies(instance);
        stop.check()?;

        // The tree reorders the examples, so that item types are numbered as its leaves are.
        let mut examples: Vec<u32> =
            (0..instance.len() as u32).filter(|&item| first_copy[item as usize] == item).collect();
        let tree = Tree::new(instance, &coordinates, &mut examples, path, stop)?;
        Ok(Self {
            instance,
            coordinates,
            unpacked: UnpackedItems::new(&first_copy, &examples),
            tree,
            shortlist: Shortlist::default(),
            room: instance.capacities().to_vec(),
            room_point: vec![0.0; instance.dimensions()],
            openers: Vec::new(),
        })
    }

    /// Packs every item, unless the budget is spent first.
    pub(super) fn fill(
        &mut self,
        ranking: Ranking<'_>,
        mut pick: Pick<'_>,
        bin_of: &mut [u32],
        budget: &mut WorkBudget,
    ) -> Result<(), Stopped> {
        let shortlist_best = match ranking.score {
            None => self.start::<index::Earliest>(ranking),
            Some(Score::Dot) => self.start::<index::Dot>(ranking),
            Some(Score::L2) => self.start::<index::L2>(ranking),
            Some(Score::Linf) => self.start::<index::Linf>(ranking),
            Some(weight @ (Score::Sum | Score::Product)) => {
                unreachable!("{weight:?} ignores the room, so it is used as an order")
            }
        };
        self.openers.clear();
        let mut later_openers = ranking.for_empty_bin.iter().copied();

        let mut bin: u32 = 0;
        while let Some(mut choice) = self.first_item(&mut pick, &mut later_openers, bin_of) {
            self.room.copy_from_slice(self.instance.capacities());
            loop {
                // Pack the chosen item, and take it out of the index.
                let (item_type, copy) = choice;
                let item = ranking.by_rank[self.unpacked.ranks_of(item_type)[copy] as usize] as usize;
                bin_of[item] = bin;
                take(self.instance.item(item), &mut self.room);
                self.unpacked.remove(item_type, copy);
                self.tree.update(item_type, self.unpacked.ranks_of(item_type).first().copied());
                if budget.is_spent() {
                    return if bin_of.contains(&UNPACKED) { Err(Stopped) } else { Ok(()) };
                }

                // Choose the next item, or close the bin if none fits.
                shortlist_best(self, ranking, pick.k, budget);
                let Some(next) = self.choose(ranking, &mut pick) else { break };
                choice = (next.item_type as usize, next.copy as usize);
            }
            bin += 1;
        }
        Ok(())
    }

    /// Unpacks all items, and returns the search for this merit.
    fn start<M: Merit>(
        &mut self,
        ranking: Ranking<'_>,
    ) -> fn(&mut Self, Ranking<'_>, usize, &mut WorkBudget) {
        self.unpacked.refill(ranking.by_rank);
        self.tree.refill(&self.unpacked, M::USES_HIGHS);
        Self::shortlist_best::<M>
    }

    /// The first item of a new bin, unless all items are packed.
    ///
    /// An empty bin is the worst case for the index, because everything fits and many items tie. But the
    /// ranking is the same for every empty bin, so the item is read from a list instead.
    fn first_item(
        &mut self,
        pick: &mut Pick<'_>,
        later_openers: impl Iterator<Item = u32>,
        bin_of: &[u32],
    ) -> Option<TypeAndCopy> {
        let is_unpacked = |item: &u32| bin_of[*item as usize] == UNPACKED;
        self.openers.retain(is_unpacked);
        self.openers.extend(later_openers.filter(is_unpacked).take(pick.k - self.openers.len()));

        let (&item, better) = self.openers[..=pick.position(self.openers.len())?].split_last()?;
        let item_type = self.unpacked.type_of(item);
        Some((item_type, better.iter().filter(|&&other| self.unpacked.type_of(other) == item_type).count()))
    }

    /// Puts every item that fits and may be among the `k` best on the shortlist.
    fn shortlist_best<M: Merit>(&mut self, ranking: Ranking<'_>, k: usize, budget: &mut WorkBudget) {
        let Self { instance, coordinates, unpacked, tree, shortlist, room, room_point, .. } = self;
        coordinates.place(room, room_point);
        let merit = M::new(coordinates, room_point);
        shortlist.restart(k, merit.tolerance());

        let visited_nodes = tree.search(&merit, room_point, shortlist.cutoff(), &mut |item_type, value| {
            // With rounded coordinates, an item may only seem to fit.
            let ranks = unpacked.ranks_of(item_type);
            if coordinates.are_exact()
                || fits(instance.item(ranking.by_rank[ranks[0] as usize] as usize), room)
            {
                shortlist.offer::<M>(item_type, value, ranks);
            }
            shortlist.cutoff()
        });
        budget.spend(visited_nodes * (10 + 2 * room.len()));
    }

    /// Picks from the shortlist. Where rounding could have changed the order, exact scores decide.
    #[inline]
    fn choose(&mut self, ranking: Ranking<'_>, pick: &mut Pick<'_>) -> Option<Candidate> {
        let candidates = self.shortlist.candidates();
        let position = pick.position(candidates.len())?;
        let Some(score) = ranking.score.filter(|_| self.shortlist.is_too_close_to_call(position)) else {
            return Some(candidates[position]);
        };

        let items = candidates.iter().map(|candidate| ranking.by_rank[candidate.rank as usize]);
        let places = ranking.denominator.places(self.instance, score, &self.room, items);
        let mut exact: Vec<(u32, &Candidate)> = places.into_iter().zip(candidates).collect();
        exact.sort_unstable_by_key(|&(place, candidate)| (place, candidate.rank));
        Some(*exact[position].1)
    }
}

//! The list of all algorithms. A new one needs only its own file and a line here.

use super::search;
use crate::packing::heuristics::{AlgorithmDefinition, classic, next_fit, paper, quick};

/// `vecpack algorithms` lists them in this order.
pub(crate) const REGISTRY: &[&AlgorithmDefinition] = &[
    &paper::ffd::FFD,
    &paper::ffd_skip::FFD_SKIP,
    &paper::geometric::DOTP,
    &paper::geometric::L2,
    &paper::geometric::L1,
    &paper::geometric::LINF,
    &paper::ffd_ratio::FFD_RATIO,
    &paper::ffd_val::FFD_VAL,
    &paper::ffd_bg::FFD_GROUPS,
    &paper::ffd_bg::FFD_BOX,
    &paper::ffd_bg::FFD_BG,
    &classic::item_centric::ITEM_CENTRIC,
    &classic::bin_centric::BIN_CENTRIC,
    &classic::multi_bin::MULTI_BIN,
    &classic::online::FIRST_FIT,
    &classic::online::BEST_FIT,
    &classic::online::WORST_FIT,
    &next_fit::NEXT_FIT,
    &quick::QUICK,
    &search::SEARCH,
];

//! What the figures are drawn with. Nothing here knows a kind of figure.

pub(super) mod canvas;
pub(super) mod curves;
mod direct_labels;
pub(super) mod figure;
pub(super) mod marks;
pub(super) mod palette;
pub(super) mod panels;
pub(super) mod pdf;
pub(super) mod text;

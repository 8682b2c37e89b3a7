//! Putting tables, figures and prose together as pages, through the templates.

pub(super) mod escape;
mod instances;
mod protocol_text;
pub(super) mod rehearsal;
pub(super) mod section;
pub(super) mod templates;
pub(super) mod whole;

//! Formulas such as `sum(s^2)`, which a user writes in place of a named weight or score. `docs/formulas.md` is their manual.
//!
//! `parser` reads a text as an expression of the `language`. For each instance, `compiler` turns that into a `program`
//! of simple operations, which an [`Evaluator`] applies to hundreds of items or bins at a time.
//!
//! No crate is used, because those for expressions evaluate one point at a time, by the platform's `exp` and `pow`.
//! Here a formula has vectors, must tie as exactly as a built-in rule does, and must give the same bits on every CPU.

mod compiler;
mod degree;
mod evaluator;
mod fraction;
mod language;
mod parser;
mod program;
mod scanner;

pub(crate) use compiler::{Candidates, Side};
pub(crate) use degree::Degree;
pub(crate) use evaluator::{Evaluator, LANES, MOST_BLOCKS, Row, Step, item_weights};
pub(crate) use language::{Formula, Role, Rule, is_variable};
pub(crate) use parser::parse;

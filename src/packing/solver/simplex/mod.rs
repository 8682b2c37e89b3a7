//! A revised simplex method for covering LPs, which minimise c·x subject to A·x ≥ b and x ≥ 0, with no negative
//! number in c (Maros, "Computational Techniques of the Simplex Method", 2003).
//!
//! Branch-and-price solves thousands of LPs that differ a little, so it needs warm starts and dual values. No
//! Rust crate has both, as `docs/performance.md` explains. The primal method continues after new columns, and the
//! dual method after a start from the basis of a similar LP.
//!
//! No bound rests on this code, because pricing checks all dual values in whole numbers. It uses only
//! operations that IEEE 754 defines exactly, in a fixed order, so it takes the same pivots on every CPU.

mod basis;
mod columns;
mod inverse;
mod method;
mod pivoting;
#[cfg(test)]
mod tests;

pub(super) use method::Simplex;

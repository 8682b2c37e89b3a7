//! The choices that some of the options for reading take.

/// What a cell without a value means: an empty one, or one such as `<none>` or `n/a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum, schemars::JsonSchema))]
#[cfg_attr(
    any(feature = "cli", feature = "python"),
    derive(serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Missing {
    /// The item needs none of that resource
    Zero,
    /// The row is left out
    Skip,
}

/// What separates whole numbers from fractions in a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum, schemars::JsonSchema))]
#[cfg_attr(
    any(feature = "cli", feature = "python"),
    derive(serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,024.5
    Point,
    /// 1.024,5
    Comma,
}

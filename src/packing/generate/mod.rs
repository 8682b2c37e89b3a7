//! Families of instances: the paper's, and others for new studies. The ranges of the paper's classes are data in
//! `experiments/`.
//!
//! ```
//! use vecpack::generate::Generator;
//!
//! let class1 = Generator::uniform(1000, 100..=400, 4, 800)?;
//! let instance = class1.generate(7, "my example")?;
//! assert_eq!((instance.dimensions(), instance.len()), (4, 800));
//! # Ok::<(), vecpack::Error>(())
//! ```

mod bad;
mod constructors;
mod copula;
mod correlated;
mod distribution;
mod generator;
#[cfg(feature = "cli")]
mod identity;
mod known_optimum;
mod mixture;
mod ranges;
mod sample;
mod triplets;
mod uniform;

pub use distribution::Distribution;
pub use generator::Generator;
pub use mixture::ItemClass;

//! Tests of the library through its public API. They also run without the `cli` feature.

mod algorithms;
mod architecture;
mod benchmark_formats;
mod brute_force;
mod certificates;
mod classic;
mod classic_reference;
mod code_hashes;
mod counted_work;
mod distributions;
mod exports;
mod fleet_files;
mod fleet_model;
mod fleets;
mod formula_syntax;
mod formulas;
mod generators;
#[path = "../../build/imports.rs"]
mod imports;
mod json_exports;
mod kubernetes;
mod large_instances;
mod node_rules;
mod packing_files;
mod pairing;
mod proofs;
mod reference;
mod released;
mod round_trips;
mod same_bytes;
mod search;
mod solve;
mod strategies;
mod tables;
mod verifier;
mod workbooks;

//! Tests of the `vecpack` binary, run as users run it.

mod bundled_data;
mod manifests;
mod pack;
mod paper;
mod replication;
mod run;
mod sandbox;
mod verify;

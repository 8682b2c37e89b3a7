//! Programs against the public API of each release. They must compile and pass unchanged in every later one.

mod first;
mod second;

//! What the unit tests and the fuzzers share.

pub mod fuzz;
#[cfg(test)]
mod scenes;

#[cfg(test)]
pub use scenes::*;

//! Helpers that tests in several modules share.

use std::path::PathBuf;

use proptest::test_runner::{Config, RngSeed};

/// A file in the folder of real maps, requests and photos. Tests that call this are marked
/// `#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]`.
pub fn sample(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("AQALA_DATA").expect("AQALA_DATA names the sample data")).join(path)
}

/// Property tests repeat exactly, and leave no files behind.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..Config::default() }
}

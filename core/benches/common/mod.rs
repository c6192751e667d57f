//! What the benchmarks on a real city share.

use std::hint::black_box;
use std::time::Instant;

use aqala_core::geo::Position;
use aqala_core::map::{Map, MapDetail, MapLayer};
use fastrand::Rng;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each timing is the least of this many, which leaves out the moments when another process had the core.
pub const REPEATS: usize = 3;

/// Seeded positions up to 30 m from residential streets, all over the map.
pub fn doors(map: &Map, count: usize) -> Result<Vec<Position>> {
    let features = map.features(map.summary().bounds, MapDetail::Streets)?;
    let streets = features.iter().filter(|feature| feature.layer == MapLayer::Street && feature.kind == "residential");
    let (points, mut rng): (Vec<_>, _) = (streets.flat_map(|street| &street.points).collect(), Rng::with_seed(2019));
    let door = |_| Some(rng.choice(&points)?.moved(360.0 * rng.f64(), 30.0 * rng.f64()));
    Ok((0..count).map(door).collect::<Option<_>>().ok_or("the map has no residential streets")?)
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64() * 1e3)
}

pub fn least_ms<T>(work: impl Fn() -> T) -> f64 {
    (0..REPEATS).map(|_| timed(&work).1).fold(f64::MAX, f64::min)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

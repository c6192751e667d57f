//! Travel off the streets, the cell matrix and a step of guidance, in the hills north of Bayreuth.
//!
//! `AQALA_DATA=... cargo bench -p aqala-core --bench terrain`

mod common;

use std::path::PathBuf;
use std::sync::Arc;

use aqala_core::Language;
use aqala_core::geo::Position;
use aqala_core::guidance::{GpsFix, Guidance};
use aqala_core::map::Map;
use aqala_core::route::{Mode, Router};
use aqala_core::terrain::{CellMatrix, add_elevation};
use common::{REPEATS, Result, doors, least_ms, median, timed};

const VILLAGE: Position = Position { lat: 50.01, lon: 11.55 };

fn main() -> Result<()> {
    let data = PathBuf::from(std::env::var_os("AQALA_DATA").ok_or("AQALA_DATA must name the sample data")?);
    let plain = Map::build_pack(&data.join("osm/north-bayreuth.osm.gz"))?;
    let tiles = ["elevation/N49E011.hgt", "elevation/N50E011.hgt"].map(|tile| data.join(tile));
    let (pack, ms) = timed(|| add_elevation(plain.clone(), &tiles));
    let pack = pack?;
    println!("heights add {} bytes to a pack of {}, in {ms:.0} ms", pack.len() - plain.len(), plain.len());

    let map = Arc::new(Map::open(&pack)?);
    let (level, hilly) = (Router::new(Some(Arc::new(Map::open(&plain)?))), Router::new(Some(map.clone())));
    let people = doors(&map, 2_000)?;
    legs(&level, &hilly, &people)?;
    matrix(&hilly, &people)?;
    guidance(&hilly, &people)
}

/// The time of `travel_to` once the streets have been searched, by the length of the last leg.
fn legs(level: &Router, hilly: &Router, people: &[Position]) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(2019);
    let anywhere = (0..2_000).map(|_| VILLAGE.moved(360.0 * rng.f64(), 7_500.0 * rng.f64().sqrt()));
    let mut reaches = [level.reach(VILLAGE, Mode::Foot)?, hilly.reach(VILLAGE, Mode::Foot)?];
    let mut timings = Vec::new();
    for to in people.iter().copied().chain(anywhere) {
        // Each try is a centimetre further, since the router remembers its paths.
        let ms = reaches.each_mut().map(|reach| {
            let tries = (0..REPEATS).map(|tries| to.moved(0.0, tries as f64 / 100.0));
            tries.map(|to| timed(|| reach.travel_to(to, f64::INFINITY)).1).fold(f64::MAX, f64::min)
        });
        let Ok(route) = hilly.route(VILLAGE, to, Mode::Foot, Language::English) else { continue };
        timings.push((route.off_road_metres, ms));
    }
    for metres in [0.0..100.0, 100.0..500.0, 500.0..8_000.0] {
        let class: Vec<_> = timings.iter().filter(|timing| metres.contains(&timing.0)).map(|timing| timing.1).collect();
        let [without, with] = [0, 1].map(|which| 1e3 * median(class.iter().map(|ms| ms[which]).collect()));
        let slowest = class.iter().map(|ms| ms[1]).fold(0.0, f64::max);
        let count = class.len();
        println!("{count} legs of {metres:?} m: {without:.1} µs, with heights {with:.1} µs, slowest {slowest:.2} ms");
    }
    Ok(())
}

fn matrix(router: &Router, people: &[Position]) -> Result<()> {
    let (teams, mut exact) = (&people[..500], Vec::new());
    let (searched, exact_ms) = timed(|| -> Result<()> {
        for &from in teams {
            let mut reach = router.reach(from, Mode::Foot)?;
            exact.extend(people.iter().map(|&to| (from, to, reach.travel_to(to, f64::INFINITY))));
        }
        Ok(())
    });
    searched?;
    for cell_metres in [250.0, 500.0] {
        let (matrix, ms) = timed(|| CellMatrix::new(router, teams, people, Mode::Foot, cell_metres));
        let (matrix, mut errors) = (matrix?, Vec::new());
        for &(from, to, exact) in &exact {
            let both = matrix.travel(from, to)?.zip(exact.filter(|exact| exact.seconds > 0.0));
            errors.extend(both.map(|(cells, exact)| 100.0 * (cells.seconds / exact.seconds - 1.0).abs()));
        }
        let error = median(errors);
        println!(
            "500 x 2000 in cells of {cell_metres} m: {ms:.0} ms against {exact_ms:.0} ms, median error {error:.1}%"
        );
    }
    Ok(())
}

fn guidance(router: &Router, people: &[Position]) -> Result<()> {
    let mut timings = Vec::new();
    for ends in people[..40].chunks(2) {
        let Ok(mut state) = Guidance::start(router, ends[0], ends[1], Mode::Car, Language::English, 0) else {
            continue;
        };
        for (count, point) in (1..).zip(state.route.geometry.clone()) {
            let step = || state.step(router, Some(GpsFix::new(point, Some(8.0))), 5 * count);
            timings.push(1e3 * least_ms(step));
            state = step()?;
        }
    }
    println!("a step of guidance: {:.0} µs", median(timings));
    Ok(())
}

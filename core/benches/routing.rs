//! Routing on a real city. `bench/compare_osrm.py` runs this beside OSRM.
//!
//! It reads `osm/milan.osm.pbf` in the folder that `AQALA_DATA` names, or the file given with `--map`.
//! `--json` prints the figures as one object, with the pairs of positions that were routed.

mod common;

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;

use aqala_core::geo::{Position, Shape};
use aqala_core::map::Map;
use aqala_core::route::{Hazard, HazardKind, Mode, Router};
use aqala_core::{CaseId, Language};
use common::{REPEATS, Result, doors, least_ms, median, timed};
use fastrand::Rng;
use serde_json::json;

const PAIRS: usize = 1000;
const STANDING_HAZARDS: usize = 200;

fn main() -> Result<()> {
    let option = |name: &str| std::env::args().skip_while(|argument| argument != name).nth(1);
    if let Some(pack) = option("--memory-of") {
        return print_peak_memory(&pack);
    }
    let milan = || std::env::var_os("AQALA_DATA").map(|data| PathBuf::from(data).join("osm/milan.osm.pbf"));
    let file = option("--map").map(PathBuf::from).or_else(milan).ok_or("set AQALA_DATA or give --map FILE")?;

    let (pack, import_ms) = timed(|| Map::build_pack(&file));
    let pack = pack?;
    let map = Arc::new(Map::open(&pack)?);
    let pairs = doors(&map, 2 * PAIRS)?;
    let pairs = pairs.as_chunks::<2>().0;
    let mut router = Router::new(Some(map.clone()));
    let mut figures = json!({
        "import_ms": import_ms,
        "pack_mb": pack.len() as f64 / 1e6,
        "open_ms": least_ms(|| Map::open(&pack)),
        "first_route_ms": least_ms(|| Router::new(Some(map.clone())).route(pairs[0][0], pairs[0][1], Mode::Car, Language::English)),
    });
    let unprepared = |[from, to]: &[Position; 2]| timed(|| router.route(*from, *to, Mode::Car, Language::English)).1;
    figures["car_route_unprepared_ms"] = median(pairs[..51].iter().map(unprepared).collect()).into();
    for mode in [Mode::Car, Mode::Foot] {
        figures[format!("{mode}_prepare_ms")] = timed(|| router.prepare(mode)).1.into();
        let route = |[from, to]: &[Position; 2]| router.route(*from, *to, mode, Language::English);
        let (routable, mut times) = (pairs.iter().filter(|pair| route(pair).is_ok()).count(), vec![f64::MAX; PAIRS]);
        // Whole rounds, so that no repeat finds its own streets still in the cache.
        for (index, pair) in (0..REPEATS).flat_map(|_| pairs.iter().enumerate()) {
            times[index] = times[index].min(timed(|| route(pair)).1);
        }
        figures[format!("{mode}_routes_found")] = routable.into();
        figures[format!("{mode}_route_mean_ms")] = (times.iter().sum::<f64>() / PAIRS as f64).into();
        figures[format!("{mode}_route_ms")] = median(times).into();
    }
    figures["hazard_ms"] = hazard_to_route_ms(&mut router, pairs)?.into();

    let saved = tempfile::NamedTempFile::new()?;
    std::fs::write(&saved, &pack)?;
    let child = Command::new(std::env::current_exe()?).arg("--memory-of").arg(saved.path()).output()?;
    let peaks: Vec<f64> = serde_json::from_slice(&child.stdout).unwrap_or_default();
    for (index, name) in ["memory_unprepared_mb", "memory_mb", "memory_all_prepared_mb"].into_iter().enumerate() {
        figures[name] = json!(peaks.get(index));
    }

    if std::env::args().any(|argument| argument == "--json") {
        figures["pairs"] = json!(pairs);
        println!("{figures}");
    } else {
        println!("{figures:#}");
    }
    Ok(())
}

/// Blocks the middle of a route, among other reports, and times the way to a route that avoids the block.
fn hazard_to_route_ms(router: &mut Router, pairs: &[[Position; 2]]) -> Result<f64> {
    let report = |index: usize, kind, centre| {
        let shape = Shape::Circle { centre, radius: Shape::DEFAULT_RADIUS };
        Hazard::new(CaseId((index as u128).to_le_bytes()), kind, Some(60), shape, 0)
    };
    let standing: Vec<Hazard> =
        (0..STANDING_HAZARDS).map(|index| report(index, HazardKind::Flood, pairs[index][0])).collect();
    let mut times = Vec::new();
    for &[from, to] in pairs[STANDING_HAZARDS..].iter().take(100) {
        router.set_hazards(&standing);
        let Ok(before) = router.route(from, to, Mode::Car, Language::English) else { continue };
        let middle = before.geometry[before.geometry.len() / 2];
        let hazards = [standing.as_slice(), &[report(STANDING_HAZARDS, HazardKind::Blocked, middle)]].concat();
        let (after, ms) = timed(|| {
            router.set_hazards(&hazards);
            router.route(from, to, Mode::Car, Language::English)
        });
        let is_apart = |point: &Position| point.metres_to(middle) >= Shape::DEFAULT_RADIUS;
        if [from, to].iter().all(is_apart) && after.is_ok_and(|route| !route.geometry.iter().all(is_apart)) {
            return Err("a route ran through the new hazard".into());
        }
        times.push(ms);
    }
    Ok(median(times))
}

/// In a process of its own: the most memory held after routing in every mode with none prepared, then one, then all.
/// Linux only.
fn print_peak_memory(pack: &str) -> Result<()> {
    let map = Arc::new(Map::open(&std::fs::read(pack)?)?);
    let (area, router, mut rng) = (map.summary().bounds, Router::new(Some(map)), Rng::with_seed(2019));
    let mut anywhere = || Position {
        lat: area.south + (area.north - area.south) * rng.f64(),
        lon: area.west + (area.east - area.west) * rng.f64(),
    };
    let mut peaks = Vec::new();
    for prepared in [&[][..], &[Mode::Car], &Mode::ALL] {
        prepared.iter().for_each(|&mode| router.prepare(mode));
        for mode in Mode::ALL.repeat(10) {
            black_box(router.route(anywhere(), anywhere(), mode, Language::English)).ok();
        }
        let status = std::fs::read_to_string("/proc/self/status")?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no peak memory is reported")?;
        peaks.push(peak.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6);
    }
    println!("{}", json!(peaks));
    Ok(())
}

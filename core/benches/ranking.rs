//! Ranking and planning on a real city. `bench/compare_osrm.py` runs this beside OSRM.
//!
//! It reads `osm/milan.osm.pbf` in the folder that `AQALA_DATA` names, and prints one JSON object.

mod common;

use std::path::PathBuf;
use std::sync::Arc;

use aqala_core::codebook::Codebook;
use aqala_core::geo::Position;
use aqala_core::map::Map;
use aqala_core::rank::{Backlog, Job, JobNeed, Method, Rescuer, Scene, Shift};
use aqala_core::route::{Mode, Router};
use aqala_core::{CaseId, DeviceId, Language, Timestamp};
use common::{Result, doors, least_ms, median, timed};
use fastrand::Rng;
use serde_json::json;

/// The injured in the worst earthquake of the task-allocation study.
const REQUESTS: usize = 111_463;
/// The requests of the Aqala flood.
const FLOOD_REQUESTS: usize = 4_640;
const ORIGINS: usize = 100;
/// From this many of them, every request is scored too.
const CHECKED_ORIGINS: usize = 2;
const TOP: usize = 20;
const NOW: Timestamp = 1_553_400_000;

/// A need's code and its severity.
type Mix = fn(&mut Rng) -> (i32, i32);

const MIXES: [(&str, Mix); 3] = [
    // Mostly food, as at Aqala.
    ("flood", |rng| match rng.u32(..1_000) {
        ..866 => (1, rng.i32(1..=8)),
        866..967 => (3, rng.i32(1..=8)),
        967..995 => (4, rng.i32(1..=10)),
        _ => (2, rng.i32(1..=10)),
    }),
    ("quake", |rng| (if rng.bool() { 2 } else { 9 }, rng.i32(1..=10))),
    // With one need and one severity, little but travel sets requests apart.
    ("alike", |_| (1, 5)),
];

fn main() -> Result<()> {
    let data = std::env::var_os("AQALA_DATA").ok_or("set AQALA_DATA to the folder that holds osm/milan.osm.pbf")?;
    let map = Arc::new(Map::open(&Map::build_pack(&PathBuf::from(data).join("osm/milan.osm.pbf"))?)?);
    let places = doors(&map, ORIGINS + REQUESTS)?;
    let (origins, places) = places.split_at(ORIGINS);
    let router = Router::new(Some(map.clone()));
    let (mut figures, mut slowest) = (json!({}), 0.0);
    for (name, mix) in MIXES {
        let jobs = jobs(places, mix);
        let (mut all, few) = (backlog(&jobs), backlog(&jobs[..FLOOD_REQUESTS]));
        for mode in [Mode::Foot, Mode::Car] {
            router.prepare(mode);
            let rescuers: Vec<_> = origins.iter().map(|&at| Rescuer::new(DeviceId([0; 16]), at, mode)).collect();
            let scene = Scene::new(&all, &router, NOW);
            let rank = |rescuer, top| scene.rank(rescuer, Method::Cone, top, Language::English);
            for rescuer in &rescuers[..CHECKED_ORIGINS] {
                let (every, ms) = timed(|| rank(rescuer, REQUESTS));
                figures[format!("{name}_{mode}_score_all_ms")] = ms.into();
                if every?.get(..TOP) != Some(&rank(rescuer, TOP)?) {
                    return Err("the top differs from that of scoring every request".into());
                }
            }
            let times: Vec<f64> = rescuers.iter().map(|rescuer| least_ms(|| rank(rescuer, TOP))).collect();
            figures[format!("{name}_{mode}_top20_worst_ms")] = times.iter().copied().fold(0.0, f64::max).into();
            let typical = median(times);
            figures[format!("{name}_{mode}_top20_ms")] = typical.into();
            slowest = typical.max(slowest);

            // Too few searches for the router to prepare itself, as on a device that has just started.
            let plain = Router::new(Some(map.clone()));
            let scene = Scene::new(&all, &plain, NOW);
            let unprepared = |rescuer| least_ms(|| scene.rank(rescuer, Method::Cone, TOP, Language::English));
            figures[format!("{name}_{mode}_top20_unprepared_ms")] =
                median(rescuers[..15].iter().map(unprepared).collect()).into();

            for (backlog, size) in [(&few, FLOOD_REQUESTS), (&all, REQUESTS)] {
                let plan = |rescuer| least_ms(|| Scene::new(backlog, &router, NOW).plan(rescuer, &Shift::default()));
                figures[format!("{name}_{mode}_plan_{size}_ms")] =
                    median(rescuers[..9].iter().map(plan).collect()).into();
            }
        }
        // A thousand changes in milliseconds is one in microseconds.
        figures["change_one_us"] = timed(|| jobs[..1_000].iter().for_each(|job| all.set(job.clone()))).1.into();
    }
    figures["top20_ms"] = slowest.into();
    println!(
        "{}",
        if std::env::args().any(|it| it == "--json") { figures.to_string() } else { format!("{figures:#}") }
    );
    Ok(())
}

/// From one to seven people each, asked over six days.
fn jobs(places: &[Position], mix: Mix) -> Vec<Job> {
    let mut rng = Rng::with_seed(2019);
    let job = |&place| {
        let (code, severity) = mix(&mut rng);
        let (id, asked_at) = (CaseId(rng.u128(..).to_le_bytes()), NOW - rng.i64(0..6 * 86_400));
        Job::new(id, place, rng.i32(1..=7), asked_at, vec![JobNeed::open(code, severity)])
    };
    places.iter().map(job).collect()
}

fn backlog(jobs: &[Job]) -> Backlog {
    let mut backlog = Backlog::new(Codebook::default());
    jobs.iter().for_each(|job| backlog.set(job.clone()));
    backlog
}

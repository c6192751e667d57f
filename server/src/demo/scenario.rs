//! The town, and who asks for what in each shift.

use std::fmt::Write;
use std::path::Path;

use aqala_core::codebook::Codebook;
use aqala_core::exchange::{ImportOptions, SheetRow, read_requests};
use aqala_core::geo::Position;
use aqala_core::map::{Map, MapDetail, generate_town};
use aqala_core::{Error, Result};
use fastrand::Rng;

use crate::arguments::read_file;

pub const SHIFT_SECONDS: i64 = 6 * 3_600;
/// Six days, as in the Aqala flood. A longer file is squeezed into them.
const MOST_SHIFTS: i64 = 24;
const GENERATED_SHIFTS: i64 = 4;
const GENERATED_REQUESTS: i64 = 160;
const AQQALA: Position = Position { lat: 37.0139, lon: 54.455 };
const TOWN_METRES: f64 = 2_500.0;

pub struct Scenario {
    pub pack: Vec<u8>,
    /// Each row's time is in seconds from the start of the flood.
    pub shifts: Vec<Vec<SheetRow>>,
    /// Where people are.
    pub places: Vec<Position>,
    pub rejected: usize,
}

impl Scenario {
    pub fn new(map: Option<&Path>, requests: Option<&Path>, rng: &mut Rng) -> Result<Self> {
        let read = |file: &[u8]| read_requests(file, &Codebook::default(), &ImportOptions::default());
        let given = requests.map(|file| read(&read_file(file, 128)?)).transpose()?;
        let positions = |rows: &[SheetRow]| rows.iter().filter_map(|row| row.position).collect::<Vec<_>>();
        let pack = match map {
            Some(file) => Map::build_pack(file)?,
            None => {
                let centre = given.as_ref().and_then(|sheet| middle(&positions(&sheet.rows))).unwrap_or(AQQALA);
                Map::pack_from_osm(generate_town(centre, TOWN_METRES, rng.u64(..)).as_bytes())?
            }
        };
        let sheet = given.map_or_else(|| read(generate_requests(&doors(&pack)?, rng).as_bytes()), Ok)?;
        let places =
            Some(positions(&sheet.rows)).filter(|places| !places.is_empty()).map_or_else(|| doors(&pack), Ok)?;
        Ok(Self { pack, places, rejected: sheet.rejected.len(), shifts: into_shifts(sheet.rows) })
    }
}

/// The place nearest to the median latitude and longitude, which stray points do not move.
pub fn middle(places: &[Position]) -> Option<Position> {
    let median = |coordinate: fn(&Position) -> f64| {
        let mut values: Vec<f64> = places.iter().map(coordinate).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    let centre = Position { lat: median(|at| at.lat)?, lon: median(|at| at.lon)? };
    places.iter().copied().min_by(|one, other| one.metres_to(centre).total_cmp(&other.metres_to(centre)))
}

/// Points of the streets and buildings in the middle of the map.
fn doors(pack: &[u8]) -> Result<Vec<Position>> {
    let map = Map::open(pack)?;
    let features = map.features(map.summary().bounds, MapDetail::Full)?;
    let mut doors: Vec<Position> = features.iter().filter_map(|feature| feature.points.first().copied()).collect();
    let centre = middle(&doors).ok_or_else(|| Error::invalid("the map has no streets or buildings"))?;
    doors.retain(|door| door.metres_to(centre) < TOWN_METRES / 2.0);
    Ok(doors)
}

/// A sheet in which, as in the Aqala flood, most ask for food.
fn generate_requests(doors: &[Position], rng: &mut Rng) -> String {
    let mut sheet = "id,time,lat,lon,need,severity,people\n".to_owned();
    for id in 0..GENERATED_REQUESTS {
        let door = doors[rng.usize(..doors.len())].moved(rng.f64() * 360.0, 8.0);
        let need = match rng.u8(..100) {
            ..66 => "food",
            66..78 => "medical",
            78..88 => "shelter",
            88..95 => "transfer",
            _ => "debris and medical and transfer",
        };
        let time = 1_553_400_000 + id * GENERATED_SHIFTS * SHIFT_SECONDS / GENERATED_REQUESTS;
        let _ =
            writeln!(sheet, "{id},{time},{:.6},{:.6},{need},{},{}", door.lat, door.lon, rng.u8(2..=9), rng.u8(1..=7));
    }
    sheet
}

/// Rows with no time are there from the start.
fn into_shifts(rows: Vec<SheetRow>) -> Vec<Vec<SheetRow>> {
    let times = || rows.iter().filter_map(|row| row.asked_at);
    let first = times().min().unwrap_or(0);
    let span = times().max().unwrap_or(0) - first + 1;
    let played = span.min(MOST_SHIFTS * SHIFT_SECONDS);
    // One more, to work on the last arrivals.
    let mut shifts = vec![Vec::new(); ((played - 1) / SHIFT_SECONDS + 2) as usize];
    for mut row in rows {
        let since_start = (row.asked_at.unwrap_or(first) - first) * played / span;
        row.asked_at = Some(since_start);
        shifts[(since_start / SHIFT_SECONDS) as usize].push(row);
    }
    shifts
}

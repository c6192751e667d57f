//! The map, and routes on it.

use std::path::PathBuf;

use aqala_core::geo::Position;
use aqala_core::route::{Basis, Mode};
use aqala_core::{Error, Language, Result, map, terrain};
use clap::{Args, Subcommand};
use serde_json::json;

use super::Context;
use crate::output::{age, distance, duration, table};

#[derive(Subcommand)]
pub enum Map {
    /// Add an OpenStreetMap extract or a pack; a coordinator's reaches everyone by sync
    Add {
        file: PathBuf,
        /// SRTM .hgt or GeoTIFF heights, for ways off the streets
        #[arg(long, value_name = "FILE")]
        elevation: Vec<PathBuf>,
    },
    /// Write the pack to a file, for devices that cannot fetch it
    Export { file: PathBuf },
    /// Find streets, places and amenities
    Search {
        text: String,
        #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
        near: Option<Position>,
        #[arg(long, value_name = "K", default_value_t = 10)]
        top: i32,
    },
}

impl Map {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = context.device()?;
        match self {
            Self::Add { file, elevation } => {
                let pack = map::Map::build_pack(&file)?;
                let pack = if elevation.is_empty() { pack } else { terrain::add_elevation(pack, &elevation)? };
                let summary = device.add_map_pack(&pack)?;
                context.out.show(&summary, || {
                    let (nodes, edges, size) = (summary.nodes, summary.edges, pack.len().div_ceil(1_000));
                    format!(
                        "Added a map of {nodes} junctions and {edges} stretches in {size} KB. {}",
                        map::Map::ATTRIBUTION
                    )
                })
            }
            Self::Export { file } => {
                let pack = device.map_pack()?;
                device.write_file(&file, &pack)?;
                context.out.show(&json!({"bytes": pack.len()}), || format!("Wrote {}.", file.display()))
            }
            Self::Search { text, near, top } => {
                let map = device.map()?.ok_or_else(|| Error::not_found("this device has no map yet"))?;
                let places = map.search(&text, near, top)?;
                context.out.show(&places, || {
                    let rows = places.iter().map(|place| {
                        [
                            place.name.clone(),
                            place.kind.clone(),
                            place.position.to_string(),
                            place.metres.map(distance).unwrap_or_default(),
                        ]
                    });
                    table("Nothing found.", ["NAME", "KIND", "WHERE", ""], rows)
                })
            }
        }
    }
}

#[derive(Args)]
pub struct Route {
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    from: Position,
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    to: Position,
    /// foot, car, truck or boat
    #[arg(long, value_name = "MODE", default_value = "foot")]
    by: Mode,
    /// en, fa, es or fr
    #[arg(long, default_value = "en")]
    language: Language,
}

impl Route {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = context.device()?;
        let (route, now) = (device.route(self.from, self.to, self.by, self.language)?, device.now()?);
        let mut value = json!(route);
        value["geometry"] = route.geometry.iter().map(|point| json!([point.lon, point.lat])).collect();
        context.out.show(&value, || {
            let basis = match route.basis {
                Basis::Streets => "",
                Basis::Terrain => ", partly over open ground",
                _ => ", in a straight line: no map covers the way",
            };
            let mut lines =
                vec![format!("{}, {} by {}{basis}.", distance(route.metres), duration(route.seconds), route.mode)];
            let length = |metres| if metres > 0.0 { distance(metres) } else { String::new() };
            lines.extend(route.steps.iter().map(|step| format!("{:>8}  {}", length(step.metres), step.text)));
            lines.extend(route.hazards.iter().map(|hazard| {
                let amount = hazard.value.map(|value| format!(" ({value})")).unwrap_or_default();
                format!(
                    "{:?}{amount} after {}, reported {}.",
                    hazard.kind,
                    distance(hazard.from_metres),
                    age(hazard.reported_at, now)
                )
            }));
            lines.push("It avoids the hazards that were reported; there may be others.".to_owned());
            lines.join("\n")
        })
    }
}

//! What a rescuer should do next.

use aqala_core::device::RankQuery;
use aqala_core::geo::Position;
use aqala_core::rank::Method;
use aqala_core::route::Mode;
use aqala_core::{Language, Result};
use clap::Args;

use super::Context;
use crate::output::{distance, duration, table};

#[derive(Args)]
pub struct Rank {
    /// Where the rescuer is; the next sync plans holds from here
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    at: Position,
    /// foot, car, truck or boat [default: the profile's, at first foot]
    #[arg(long, value_name = "MODE")]
    by: Option<Mode>,
    #[arg(long, value_name = "K", default_value_t = 20, allow_negative_numbers = true)]
    top: i32,
    /// cone, or paper for the formula as published
    #[arg(long, default_value = "cone")]
    method: Method,
    /// en, fa, es or fr
    #[arg(long, default_value = "en")]
    language: Language,
}

impl Rank {
    pub fn run(self, context: &Context) -> Result<()> {
        let mut query = RankQuery::new(self.at);
        (query.mode, query.top, query.method, query.language) = (self.by, self.top, self.method, self.language);
        let offers = context.device()?.rank(&query)?;
        context.out.show(&offers, || {
            let rows = offers.iter().map(|offer| {
                let reasons: Vec<&str> = offer.reasons.iter().map(|reason| reason.text.as_str()).collect();
                [
                    offer.id.short(),
                    format!("{:.2}", offer.score),
                    distance(offer.metres),
                    duration(offer.seconds),
                    reasons.join("; "),
                ]
            });
            table(
                "No open request suits this rescuer and can be reached from here.",
                ["ID", "SCORE", "DISTANCE", "TIME", "WHY"],
                rows,
            )
        })
    }
}

#[derive(Args)]
pub struct Holds {
    /// Release these requests, or all if none is named
    #[arg(long, value_name = "ID", num_args = 0..)]
    release: Option<Vec<String>>,
}

impl Holds {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = context.device()?;
        if let Some(ids) = self.release {
            device.release_holds(&ids.iter().map(|id| device.find_case(id)).collect::<Result<Vec<_>>>()?)?;
        }
        let (tour, now) = (device.holds()?, device.now()?);
        let stops = tour.map(|tour| tour.stops).unwrap_or_default();
        context.out.show(&stops, || {
            let rows = stops.iter().map(|stop| [stop.case.short(), duration((stop.eta - now) as f64)]);
            table("No holds. Give a position with rank, then sync.", ["ID", "EXPECTED IN"], rows)
        })
    }
}

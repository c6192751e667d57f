//! A flood, played by real devices with their own databases around a real relay on loopback. Only the clocks, the
//! people and the gaps in coverage are simulated.

mod cast;
mod scenario;
mod shift;

use std::path::PathBuf;

use aqala_core::case::Status;
use aqala_core::{Error, Result};
use clap::Args;
use serde_json::json;

use crate::commands::Context;
use crate::output::{Output, count};
use cast::Cast;
use scenario::Scenario;

#[derive(Args)]
pub struct Demo {
    /// An OpenStreetMap extract [default: a generated town]
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// A CSV file of requests [default: generated ones]
    #[arg(long, value_name = "FILE")]
    requests: Option<PathBuf>,
    /// Print only the result, as JSON
    #[arg(long)]
    headless: bool,
    /// Keep the devices' folders here, to try the other commands on
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    #[arg(long, default_value_t = 2019)]
    seed: u64,
}

/// Tells what happens, unless a script is listening.
#[derive(Clone, Copy)]
struct Narrator(Output);

impl Narrator {
    fn say(self, line: impl Into<String>) -> Result<()> {
        if self.0.json { Ok(()) } else { self.0.show(&(), || line.into()) }
    }
}

impl Demo {
    pub fn run(self, context: &Context) -> Result<()> {
        let out = Output { json: context.out.json || self.headless };
        let narrator = Narrator(out);
        let mut rng = fastrand::Rng::with_seed(self.seed);
        let scenario = Scenario::new(self.map.as_deref(), self.requests.as_deref(), &mut rng)?;
        let scratch = tempfile::tempdir().map_err(Error::storage)?;
        let mut cast = Cast::gather(self.keep.as_deref().unwrap_or(scratch.path()), &scenario, rng, narrator)?;
        for (number, arrivals) in scenario.shifts.iter().enumerate() {
            cast.play_shift(number, arrivals)?;
        }
        let converged = cast.settle()?;

        let requests = cast.coordinator.device.requests(None)?;
        let completed = requests.iter().filter(|request| request.status == Status::Done).count();
        let result = json!({
            "requests": requests.len(),
            "completed": completed,
            "converged": converged,
            "rejected": scenario.rejected + cast.tally.rejected,
            "trips": cast.tally.trips,
        });
        out.show(&result, || {
            let agreement = if converged { "hold the same log" } else { "DISAGREE" };
            let (asked, trips) = (count(requests.len(), "request"), count(cast.tally.trips, "trip"));
            let kept =
                self.keep.map(|folder| format!("\nTry: aqala --data {} list", folder.join("coordinator").display()));
            format!(
                "{asked} came in and {completed} were served, in {trips}. The coordinator and all teams {agreement}.{}",
                kept.unwrap_or_default()
            )
        })?;
        if converged { Ok(()) } else { Err(Error::internal("the devices did not converge")) }
    }
}

//! A simulated traveller follows the guidance, with a phone that errs as real ones do.

mod journeys;
mod rerouting;
mod tracking;

use std::sync::Arc;

use fastrand::Rng;

use super::course::Course;
use super::{GpsFix, Guidance, GuidanceStatus};
use crate::geo::Position;
use crate::map::{Map, generate_town};
use crate::route::{Mode, Route, Router};
use crate::{Language, Timestamp};

const CENTRE: Position = Position { lat: 37.01, lon: 54.46 };
const NOON: Timestamp = 1_553_342_400;

fn at(east: f64, north: f64) -> Position {
    CENTRE.moved(0.0, north).moved(90.0, east)
}

fn router_on(pack: &[u8]) -> Router {
    Router::new(Some(Arc::new(Map::open(pack).unwrap())))
}

fn town() -> Router {
    router_on(&Map::pack_from_osm(generate_town(CENTRE, 1_700.0, 5).as_bytes()).unwrap())
}

struct Phone {
    rng: Rng,
    /// The standard deviation of the error on each axis. The phone reports one and a half times this, its 68% radius.
    sigma: f64,
    /// The share of fixes that are thrown 60 to 400 m, and the share that never come.
    faults: f64,
    drift: [f64; 2],
}

impl Phone {
    fn new(seed: u64, sigma: f64, faults: f64) -> Self {
        Self { rng: Rng::with_seed(seed), sigma, faults, drift: [0.0; 2] }
    }

    fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * self.rng.f64()).cos()
    }

    /// Most of the error drifts over about ten seconds, and the rest is new with each fix.
    fn fix(&mut self, truth: Position) -> Option<GpsFix> {
        self.drift = self.drift.map(|drift| 0.9 * drift + 0.436 * self.normal());
        let [east, north] = self.drift.map(|drift| self.sigma * (0.9 * drift + 0.436 * self.normal()));
        let mut position = truth.moved(0.0, north).moved(90.0, east);
        if self.rng.f64() < self.faults {
            position = position.moved(360.0 * self.rng.f64(), 60.0 + 340.0 * self.rng.f64());
        }
        (self.rng.f64() >= self.faults).then(|| GpsFix::new(position, Some(1.5 * self.sigma)))
    }
}

struct Journey {
    guidance: Guidance,
    phone: Phone,
    now: Timestamp,
    /// The route that the traveller really follows, and how far along it they are.
    way: Route,
    along: f64,
    /// What was said, and how far along they really were.
    heard: Vec<(f64, String)>,
}

impl Journey {
    fn new(guidance: Guidance, phone: Phone) -> Self {
        let heard = guidance.speech.iter().map(|speech| (0.0, speech.clone())).collect();
        Self { way: guidance.route.clone(), guidance, phone, now: NOON, along: 0.0, heard }
    }

    fn start(router: &Router, from: Position, to: Position, mode: Mode, phone: Phone) -> Self {
        Self::new(Guidance::start(router, from, to, mode, Language::English, NOON).unwrap(), phone)
    }

    fn truth(&self) -> Position {
        Course::of(&self.way).unwrap().position(self.along)
    }

    fn second_with(&mut self, router: &Router, fix: Option<GpsFix>) {
        self.now += 1;
        self.guidance = self.guidance.step(router, fix, self.now).unwrap();
        self.heard.extend(self.guidance.speech.iter().map(|speech| (self.along, speech.clone())));
    }

    /// One second at a speed.
    fn go(&mut self, router: &Router, speed: f64) {
        self.along = (self.along + speed).min(self.way.metres);
        let fix = self.phone.fix(self.truth());
        self.second_with(router, fix);
    }

    fn go_until(&mut self, router: &Router, speed: f64, is_done: impl Fn(&Self) -> bool) {
        let deadline = self.now + 60 + (self.way.metres / speed) as i64;
        while !is_done(self) {
            assert!(self.now < deadline, "at {} of {} m, having heard {:?}", self.along, self.way.metres, self.heard);
            self.go(router, speed);
        }
    }

    /// Takes the guidance's current route, and follows it to the end.
    fn finish(&mut self, router: &Router, speed: f64) {
        if self.way.geometry != self.guidance.route.geometry {
            (self.way, self.along) = (self.guidance.route.clone(), 0.0);
        }
        self.go_until(router, speed, |journey| journey.guidance.status == GuidanceStatus::Arrived);
    }

    fn said(&self) -> Vec<&str> {
        self.heard.iter().map(|(_, speech)| speech.as_str()).collect()
    }

    fn times_heard(&self, words: &str) -> usize {
        self.said().into_iter().filter(|speech| speech.contains(words)).count()
    }
}

//! Whole journeys between random doors, in a generated town and on real maps.

use super::*;
use crate::testing::sample;

#[derive(Debug, Default)]
struct Tally {
    journeys: usize,
    metres: f64,
    /// Journeys on which a traveller who kept to the route was given another.
    rerouted: usize,
    /// Manoeuvres, and those that were spoken before they were reached.
    manoeuvres: usize,
    in_time: usize,
    /// The furthest from the end that arrival was announced.
    earliest_arrival: f64,
}

impl Tally {
    fn travel(&mut self, router: &Router, mut journey: Journey, speed: f64) {
        let is_over = |guidance: &Guidance| guidance.status == GuidanceStatus::Arrived || guidance.reroutes > 0;
        journey.go_until(router, speed, |journey| is_over(&journey.guidance));
        (self.journeys, self.metres) = (self.journeys + 1, self.metres + journey.along);
        if journey.guidance.reroutes > 0 {
            self.rerouted += 1;
            return;
        }
        self.earliest_arrival = self.earliest_arrival.max(journey.way.metres - journey.along);
        let course = Course::of(&journey.way).unwrap();
        let steps = journey.way.steps.iter().enumerate().skip(1);
        for (index, step) in steps.filter(|(index, _)| course.span(*index).start < journey.way.metres - 40.0) {
            let (place, words) = (course.span(index).start, step.text.to_lowercase());
            let mut before = journey.heard.iter().filter(|(along, _)| (place - 300.0..=place).contains(along));
            self.manoeuvres += 1;
            self.in_time += usize::from(before.any(|(_, speech)| speech.to_lowercase().contains(&words)));
        }
    }

    fn check(&self, journeys: usize) {
        println!("{self:?}");
        assert!(self.journeys >= journeys && self.rerouted == 0 && self.earliest_arrival < 60.0, "{self:?}");
        assert!(self.in_time * 100 >= self.manoeuvres * 95, "{self:?}");
    }
}

const PACES: [(Mode, f64); 2] = [(Mode::Foot, 1.4), (Mode::Car, 9.0)];

#[test]
fn noisy_journeys_through_a_town_arrive_with_no_needless_reroute() {
    let (router, mut rng, mut tally) = (town(), Rng::with_seed(7), Tally::default());
    for (seed, (mode, speed)) in (0..).zip(PACES.repeat(20)) {
        let [from, to] = [(); 2].map(|()| CENTRE.moved(360.0 * rng.f64(), 800.0 * rng.f64()));
        let phone = Phone::new(seed, 3.0 + 9.0 * rng.f64(), 0.02);
        tally.travel(&router, Journey::start(&router, from, to, mode, phone), speed);
    }
    tally.check(40);
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn noisy_journeys_on_real_maps_arrive_with_no_needless_reroute() {
    let mut tally = Tally::default();
    for town in ["monrovia", "porto-alegre"] {
        let router = router_on(&Map::build_pack(&sample(&format!("osm/{town}.osm.pbf"))).unwrap());
        let pairs = std::fs::read_to_string(sample(&format!("routes/{town}.routes.csv"))).unwrap();
        for (seed, line) in (0..).zip(pairs.lines().skip(1).step_by(2)) {
            let cells: Vec<&str> = line.split(',').collect();
            let [from, to] = [1, 3].map(|cell| cells[cell..cell + 2].join(",").parse().unwrap());
            let (mode, speed) = PACES[usize::from(cells[0] == "car")];
            tally.travel(&router, Journey::start(&router, from, to, mode, Phone::new(seed, 6.0, 0.02)), speed);
        }
    }
    tally.check(80);
}

#[test]
fn a_state_that_was_stored_and_read_back_goes_on_as_before() {
    let router = town();
    let start = || Journey::start(&router, at(-500.0, 200.0), at(400.0, -100.0), Mode::Car, Phone::new(1, 6.0, 0.02));
    let (mut held, mut stored) = (start(), start());
    held.finish(&router, 9.0);
    while stored.now < held.now {
        stored.guidance = serde_json::from_str(&serde_json::to_string(&stored.guidance).unwrap()).unwrap();
        stored.go(&router, 9.0);
    }
    assert_eq!(stored.heard, held.heard);
}

#[test]
fn a_whole_journey_is_spoken_in_the_chosen_language() {
    let router = town();
    let arrivals = [(Language::Persian, "به مقصد رسیدید."), (Language::French, "Vous êtes à destination.")];
    for (language, arrival) in arrivals.into_iter().chain([(Language::Spanish, "Ha llegado al destino.")]) {
        let guidance = Guidance::start(&router, at(-700.0, 0.0), at(400.0, 500.0), Mode::Car, language, NOON).unwrap();
        let mut journey = Journey::new(guidance, Phone::new(1, 4.0, 0.0));
        journey.finish(&router, 9.0);
        assert_eq!(journey.said().last(), Some(&arrival));
        assert_eq!(["metres", "Turn ", "turn ", "Head ", "then"].map(|english| journey.times_heard(english)), [0; 5]);
    }
}

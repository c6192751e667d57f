//! Teams that work apart and meet the relay every six hours, with and without holds. Each goes to the top of its own
//! ranking, and learns on arrival if the work is done already. `--nocapture` prints the figures.

use super::*;

const TEAMS: usize = 10;
const DAYS: i64 = 6;
const SIDE: f64 = 3_000.0;
const BETWEEN_SYNCS: i64 = 6 * HOUR;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Practice {
    NoHolds,
    Holds,
    /// A team with nothing else goes even where it is told that another team is likely to.
    RestlessHolds,
}

struct Crew {
    rescuer: Rescuer,
    knows: World,
    /// Requests that it has heard of, and completions that it has read from the relay.
    heard: usize,
    read: usize,
    untold: Vec<CaseId>,
    busy_until: Timestamp,
    heading_for: Option<Offer>,
    next_sync: Timestamp,
}

#[derive(Default)]
struct Relay {
    done: Vec<CaseId>,
    holds: Holds,
}

#[derive(Debug, Default)]
struct Outcome {
    trips: usize,
    served: usize,
}

impl Crew {
    fn sync(&mut self, relay: &mut Relay, requests: &[Job], practice: Practice) {
        let now = self.knows.now;
        for request in requests[self.heard..].iter().take_while(|request| request.asked_at <= now) {
            self.knows.backlog.set(request.clone());
            self.heard += 1;
        }
        relay.done.append(&mut self.untold);
        relay.done[self.read..].iter().for_each(|&id| self.knows.backlog.remove(id));
        self.read = relay.done.len();
        if practice != Practice::NoHolds {
            self.knows.holds = relay.holds.clone();
            self.knows.sync(&self.rescuer);
            relay.holds = self.knows.holds.clone();
        }
        self.next_sync += BETWEEN_SYNCS;
    }
}

/// Mostly food, as at Aqala, at an even rate.
fn requests(count: usize, random: &mut fastrand::Rng) -> Vec<Job> {
    let request = |number: usize| {
        let code = match random.u32(..1_000) {
            ..866 => FOOD,
            866..967 => SHELTER,
            967..995 => TRANSFER,
            _ => MEDICAL,
        };
        let asked_at = NOW + DAYS * 24 * HOUR * number as i64 / count as i64;
        let needs = vec![JobNeed::open(code, random.i32(1..=8))];
        Job::new(case(number), somewhere(random, SIDE), random.i32(1..=7), asked_at, needs)
    };
    (0..count).map(request).collect()
}

fn simulate(count: usize, seed: u64, practice: Practice, outcome: &mut Outcome) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let requests = requests(count, random);
    let crew = |index: usize| Crew {
        rescuer: walker(index as u8, at(if index.is_multiple_of(2) { -700.0 } else { 700.0 }, 0.0)),
        knows: World::of([]),
        heard: 0,
        read: 0,
        untold: Vec::new(),
        busy_until: NOW,
        heading_for: None,
        next_sync: NOW + random.i64(0..BETWEEN_SYNCS),
    };
    let mut crews: Vec<Crew> = (0..TEAMS).map(crew).collect();
    let (mut relay, mut served) = (Relay::default(), vec![false; count]);
    loop {
        let crew = crews.iter_mut().min_by_key(|crew| crew.busy_until).unwrap();
        let now = crew.busy_until;
        if now > NOW + DAYS * 24 * HOUR {
            return;
        }
        crew.knows.now = now;
        if let Some(offer) = crew.heading_for.take() {
            outcome.trips += 1;
            crew.rescuer.position = offer.position;
            crew.knows.backlog.remove(offer.id);
            crew.untold.push(offer.id);
            if !std::mem::replace(&mut served[number(offer.id)], true) {
                outcome.served += 1;
                // Work takes from half to one and a half times the estimate, so that tours do not run to plan.
                crew.busy_until += (offer.work_seconds * (0.5 + random.f64())) as i64;
            }
            continue;
        }
        if now >= crew.next_sync {
            crew.sync(&mut relay, &requests, practice);
        }
        let best = crew.knows.scene().rank(&crew.rescuer, Method::Cone, 1, Language::English).unwrap().pop();
        crew.heading_for =
            best.filter(|offer| practice == Practice::RestlessHolds || offer.reasons[0].why != Why::AnotherTeam);
        crew.busy_until = crew.heading_for.as_ref().map_or(crew.next_sync, |offer| now + offer.seconds as i64);
    }
}

/// The shares of trips that were wasted and of requests that were served, over three seeds.
fn shares(count: usize, practice: Practice) -> (f64, f64) {
    let mut outcome = Outcome::default();
    (1..=3).for_each(|seed| simulate(count, seed, practice, &mut outcome));
    let wasted = 1.0 - outcome.served as f64 / outcome.trips as f64;
    let served = outcome.served as f64 / (3 * count) as f64;
    println!("{count} requests, {practice:?}: {:.1}% wasted, {:.1}% served", wasted * 100.0, served * 100.0);
    (wasted, served)
}

#[test]
fn holds_save_most_wasted_trips_when_teams_are_short() {
    let (wasted_without, served_without) = shares(4_640, Practice::NoHolds);
    let (wasted, served) = shares(4_640, Practice::Holds);
    assert!(wasted < wasted_without / 5.0 && served > served_without * 1.2);
}

#[test]
fn holds_save_trips_and_serve_no_fewer_when_work_is_scarce() {
    let [without, with, restless] =
        [Practice::NoHolds, Practice::Holds, Practice::RestlessHolds].map(|practice| shares(1_000, practice));
    assert!(with.0 < without.0 / 2.0 && restless.0 < without.0);
    assert!(with.1 >= without.1 && restless.1 >= without.1);
}

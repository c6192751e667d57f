//! Routes drawn by hand, for what is said along them and for the shapes and fixes that mislead.

use super::*;
use crate::Error;
use crate::guidance::GpsSignal;
use crate::route::{Basis, Manoeuvre, Step, Turn};

type Corner = (f64, f64, Manoeuvre, &'static str);

const EAST: Manoeuvre = Manoeuvre::Depart { bearing: 90.0 };
const LEFT: Manoeuvre = Manoeuvre::Turn { turn: Turn::Left };
const RIGHT: Manoeuvre = Manoeuvre::Turn { turn: Turn::Right };
const END: Manoeuvre = Manoeuvre::Arrive;

/// The router in these tests has no map, so any new plan is a straight line and counts as a reroute.
fn drawn(corners: &[Corner], mode: Mode, speed: f64, phone: Phone) -> Journey {
    let geometry: Vec<_> = corners.iter().map(|corner| at(corner.0, corner.1)).collect();
    let step = |(point, &(_, _, manoeuvre, street)): (usize, &Corner)| {
        let metres = geometry.get(point + 1).map_or(0.0, |next| next.metres_to(geometry[point]));
        let street = Some(street.to_owned());
        Step { manoeuvre, street, metres, seconds: metres / speed, point: point as i32, text: String::new() }
    };
    let steps: Vec<_> = corners.iter().enumerate().map(step).collect();
    let metres = steps.iter().map(|step| step.metres).sum();
    let (seconds, basis) = (metres / speed, Basis::Streets);
    let route = Route { mode, basis, metres, seconds, off_road_metres: 0.0, geometry, steps, hazards: Vec::new() };
    let mut guidance = Guidance::at_start_of(route, Language::English, NOON).unwrap().present(Vec::new()).unwrap();
    // Or the straight line would be taken for a short cut.
    guidance.memory.seconds_since_plan = -1e6;
    Journey::new(guidance, phone)
}

fn exact() -> Phone {
    Phone::new(0, 1e-6, 0.0)
}

fn long_street() -> Journey {
    drawn(&[(0.0, 0.0, EAST, "Long Street"), (3_000.0, 0.0, END, "")], Mode::Car, 10.0, exact())
}

#[test]
fn each_manoeuvre_is_announced_ahead_and_again_at_the_spot() {
    let corners = [
        (0.0, 0.0, EAST, "Mill Lane"),
        (1_220.0, 0.0, LEFT, "Elm Road"),
        (1_220.0, 80.0, RIGHT, "Fig Street"),
        (1_620.0, 80.0, Manoeuvre::Roundabout { exit: 2 }, "Ring Road"),
        (1_820.0, 80.0, END, ""),
    ];
    let (router, mut journey) = (Router::new(None), drawn(&corners, Mode::Car, 10.0, exact()));
    journey.go_until(&router, 10.0, |journey| journey.along >= 500.0);
    let Guidance { banner, street, metres_left, seconds_left, .. } = journey.guidance.clone();
    assert_eq!((banner.text.as_str(), banner.distance.as_str()), ("Turn left onto Elm Road", "700 metres"));
    assert_eq!((street.as_deref(), banner.then.as_deref()), (Some("Mill Lane"), Some("Turn right onto Fig Street")));
    assert!((metres_left - 1_400.0).abs() < 3.0 && (seconds_left - 140.0).abs() < 0.3);

    journey.go_until(&router, 10.0, |journey| journey.along >= 1_730.0);
    assert_eq!(journey.guidance.banner.manoeuvre, Some(Manoeuvre::Roundabout { exit: 2 }), "still on the ring");
    journey.finish(&router, 10.0);
    let expected = [
        "Head east on Mill Lane.",
        "Continue for 1.2 kilometres.",
        "In 250 metres, turn left onto Elm Road.",
        "Turn left onto Elm Road, then turn right onto Fig Street.",
        "Turn right onto Fig Street.",
        "In 250 metres, at the roundabout, take the second exit onto Ring Road.",
        "At the roundabout, take the second exit onto Ring Road.",
        "In 150 metres, arrive at the destination.",
        "You have arrived.",
    ];
    assert_eq!(journey.said(), expected);
    journey.go(&router, -500.0);
    assert_eq!((journey.guidance.status, journey.guidance.speech), (GuidanceStatus::Arrived, None));
}

#[test]
fn routes_that_double_back_or_cross_themselves_are_followed_in_order() {
    let back = Manoeuvre::Turn { turn: Turn::Back };
    let same_street = [(0.0, 0.0, EAST, "A"), (400.0, 0.0, back, "A"), (-30.0, 0.0, END, "")];
    let two_carriageways =
        [(0.0, 0.0, EAST, "A"), (400.0, 0.0, LEFT, "B"), (400.0, 12.0, LEFT, "A"), (0.0, 12.0, END, "")];
    let ramp = [
        (0.0, 0.0, EAST, "A"),
        (300.0, 0.0, LEFT, "B"),
        (300.0, 70.0, LEFT, "C"),
        (230.0, 70.0, LEFT, "D"),
        (230.0, -200.0, END, ""),
    ];
    let router = Router::new(None);
    for (shape, corners) in [&same_street[..], &two_carriageways, &ramp].into_iter().enumerate() {
        for (seed, (mode, speed)) in (0..).zip([(Mode::Foot, 1.4), (Mode::Car, 10.0)].repeat(30)) {
            let mut journey = drawn(corners, mode, speed, Phone::new(seed, 6.0, 0.02));
            journey.go_until(&router, speed, |journey| {
                let Guidance { metres_done, reroutes, status, .. } = journey.guidance;
                let is_close = (metres_done - journey.along).abs() < 70.0;
                assert!(is_close && reroutes == 0, "shape {shape}, seed {seed}: {metres_done} for {}", journey.along);
                status == GuidanceStatus::Arrived
            });
        }
    }
}

#[test]
fn waiting_short_of_a_turn_does_not_pass_it() {
    let corners = [(0.0, 0.0, EAST, "A"), (200.0, 0.0, LEFT, "B"), (200.0, 300.0, END, "")];
    for seed in 0..20 {
        let (router, mut journey) = (Router::new(None), drawn(&corners, Mode::Foot, 1.4, Phone::new(seed, 6.0, 0.02)));
        journey.go_until(&router, 1.4, |journey| journey.along >= 175.0);
        (0..600).for_each(|_| journey.go(&router, 0.0));
        assert_eq!((journey.guidance.banner.manoeuvre, journey.guidance.reroutes), (Some(LEFT), 0), "seed {seed}");
    }
}

#[test]
fn stale_vague_and_thrown_fixes_move_nobody() {
    let (router, ahead) = (Router::new(None), GpsFix::new(at(130.0, 0.0), Some(5.0)));
    let doubtful = [
        GpsFix { age_seconds: 600.0, ..ahead },
        GpsFix { age_seconds: 5.0, ..ahead },
        GpsFix { accuracy: Some(900.0), ..ahead },
        GpsFix { accuracy: Some(f64::INFINITY), ..ahead },
        GpsFix { position: at(2_999.0, 0.0), ..ahead },
    ];
    let mut journey = long_street();
    journey.go_until(&router, 10.0, |journey| journey.along >= 100.0);
    let after = |fix| journey.guidance.step(&router, Some(fix), journey.now + 1).unwrap().metres_done;
    assert_eq!(doubtful.map(after), [journey.guidance.metres_done; 5]);
    assert!(after(ahead) > 125.0);
}

#[test]
fn a_jump_that_lasts_is_believed() {
    let (router, mut journey) = (Router::new(None), long_street());
    journey.go(&router, 10.0);
    journey.along = 2_000.0;
    (0..5).for_each(|_| journey.go(&router, 10.0));
    assert!((journey.guidance.metres_done - 2_050.0).abs() < 5.0 && journey.guidance.reroutes == 0);
}

#[test]
fn a_lost_signal_is_announced_once_and_the_route_is_picked_up_beyond_the_tunnel() {
    let (router, mut journey) = (Router::new(None), long_street());
    journey.go(&router, 10.0);
    assert_eq!(journey.guidance.signal, GpsSignal::Good);
    (0..90).for_each(|_| journey.second_with(&router, None));
    assert_eq!((journey.guidance.signal, journey.times_heard("GPS signal lost")), (GpsSignal::Lost, 1));
    journey.go(&router, 900.0);
    assert_eq!((journey.guidance.signal, journey.guidance.reroutes), (GpsSignal::Good, 0));
    assert!((journey.guidance.metres_done - 910.0).abs() < 5.0);
}

#[test]
fn a_clock_that_jumps_to_1970_or_2099_does_not_stop_guidance() {
    let (router, mut journey) = (Router::new(None), long_street());
    for now in [NOON, 0, 4_080_000_000, i64::MIN] {
        journey.now = now;
        (0..3).for_each(|_| journey.go(&router, 10.0));
        assert!((journey.guidance.position.metres_to(journey.truth())) < 5.0, "{now}");
    }
}

#[test]
fn bad_fixes_and_damaged_states_are_refused_by_name() {
    let (router, state) = (Router::new(None), long_street().guidance);
    let error = |state: &Guidance, fix| state.step(&router, fix, NOON).unwrap_err().to_string();
    assert!(error(&state, Some(GpsFix::new(Position { lat: f64::NAN, lon: 0.0 }, None))).contains("latitude"));
    assert!(error(&state, Some(GpsFix { age_seconds: f64::NAN, ..GpsFix::new(CENTRE, None) })).contains("age"));
    let damage: [fn(&mut Route); 3] =
        [|route| route.geometry.clear(), |route| route.steps.clear(), |route| route.steps[1].point = 7];
    for damage in damage {
        let mut damaged = state.clone();
        damage(&mut damaged.route);
        assert!(error(&damaged, None).contains("do not fit"));
        assert!(matches!(damaged.blocked_here(), Err(Error::Invalid { .. })));
    }
    let unknowns = GpsFix { bearing: Some(-1.0), speed: Some(f64::NAN), ..GpsFix::new(at(30.0, 0.0), Some(-1.0)) };
    assert!(state.step(&router, Some(unknowns), NOON + 3).unwrap().metres_done > 20.0);
}

#[test]
fn a_journey_to_where_one_stands_ends_at_the_first_fix() {
    for router in [Router::new(None), town()] {
        let mut journey = Journey::start(&router, at(50.0, 60.0), at(50.0, 60.0), Mode::Foot, exact());
        journey.go(&router, 0.0);
        assert_eq!(journey.guidance.status, GuidanceStatus::Arrived);
    }
}

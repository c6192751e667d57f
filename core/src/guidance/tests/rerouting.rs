//! Wrong turns, new hazards and "blocked here", in a generated town.

use super::*;
use crate::CaseId;
use crate::geo::Shape;
use crate::route::{Hazard, HazardKind, Manoeuvre, Turn};

const SPEED: f64 = 8.0;

/// A drive across town, 200 m in.
fn under_way(router: &Router) -> Journey {
    let mut journey = Journey::start(router, at(-700.0, 250.0), at(700.0, 610.0), Mode::Car, Phone::new(2, 4.0, 0.0));
    journey.go_until(router, SPEED, |journey| journey.along >= 200.0);
    journey
}

fn report(id: u8, kind: HazardKind, value: Option<i32>, shape: Shape) -> Hazard {
    Hazard::new(CaseId([id; 16]), kind, value, shape, NOON - 2 * 3600)
}

fn flood_at(journey: &Journey, along: f64, depth: i32) -> Hazard {
    let shape = Shape::Circle { centre: Course::of(&journey.way).unwrap().position(along), radius: 30.0 };
    report(1, HazardKind::Flood, Some(depth), shape)
}

fn clearance(route: &Route, shape: &Shape) -> f64 {
    let Shape::Circle { centre, radius } = *shape else { panic!("{shape:?} is no circle") };
    Course::of(route).unwrap().footholds(centre).map(|near| near.metres_away - radius).fold(f64::MAX, f64::min)
}

#[test]
fn a_wrong_turn_gets_a_new_route_within_seconds() {
    let router = town();
    let mut journey = under_way(&router);
    journey.way = router.route(journey.truth(), at(-500.0, -200.0), Mode::Car, Language::English).unwrap();
    journey.along = 0.0;
    journey.go_until(&router, SPEED, |journey| journey.guidance.reroutes == 1);
    assert!(clearance(&under_way(&router).way, &Shape::Circle { centre: journey.truth(), radius: 0.0 }) < 80.0);
    assert_eq!(journey.times_heard("New route. "), 1);
    journey.finish(&router, SPEED);
    assert_eq!(journey.guidance.reroutes, 1);
}

#[test]
fn walking_back_along_the_route_is_told_to_turn_around() {
    let router = Router::new(None);
    let mut journey = Journey::start(&router, at(0.0, 0.0), at(900.0, 0.0), Mode::Foot, Phone::new(3, 4.0, 0.0));
    journey.go_until(&router, 1.4, |journey| journey.along >= 300.0);
    (0..80).for_each(|_| journey.go(&router, -1.4));
    assert_eq!((journey.times_heard("New route. Turn around."), journey.guidance.reroutes), (1, 1));
}

#[test]
fn a_hazard_that_closes_the_route_changes_it_without_waiting_for_a_fix() {
    let mut router = town();
    let mut journey = under_way(&router);
    let flood = flood_at(&journey, 900.0, 80);
    router.set_hazards(std::slice::from_ref(&flood));
    journey.second_with(&router, None);
    assert_eq!(journey.times_heard("A hazard is reported ahead, so the route has changed. "), 1);
    assert!(clearance(&journey.guidance.route, &flood.shape) > 0.0);
    journey.finish(&router, SPEED);
    assert_eq!(journey.guidance.reroutes, 1);
}

#[test]
fn hazards_behind_or_elsewhere_change_nothing() {
    let mut router = town();
    let (mut undisturbed, mut journey) = (under_way(&router), under_way(&router));
    undisturbed.finish(&router, SPEED);
    let far_off = report(2, HazardKind::Blocked, None, Shape::Circle { centre: at(600.0, -600.0), radius: 90.0 });
    router.set_hazards(&[flood_at(&journey, 60.0, 80), far_off]);
    journey.finish(&router, SPEED);
    assert_eq!(journey.heard, undisturbed.heard);
}

#[test]
fn a_hazard_that_only_slows_is_announced_once_with_its_age_and_adds_to_the_time() {
    let mut router = town();
    let mut journey = under_way(&router);
    let before = journey.guidance.seconds_left;
    router.set_hazards(&[flood_at(&journey, journey.way.metres - 10.0, 25)]);
    journey.second_with(&router, None);
    let Guidance { warnings, seconds_left, metres_left, .. } = &journey.guidance;
    assert!(*seconds_left > before + 5.0, "{seconds_left} after {before}");
    assert!(warnings[0].age_seconds == Some(7_226) && (metres_left - warnings[0].metres_ahead - 45.0).abs() < 15.0);
    journey.finish(&router, SPEED);
    assert_eq!(journey.times_heard("metres, flood water 25 centimetres deep, reported 2 hours ago"), 1);
    assert_eq!((journey.times_heard("flood"), journey.guidance.reroutes), (1, 0));
}

#[test]
fn with_no_way_through_it_says_so_once_and_resumes_when_there_is_one() {
    let mut router = town();
    let mut journey = under_way(&router);
    router.set_hazards(&[flood_at(&journey, journey.way.metres, 150)]);
    (0..40).for_each(|_| journey.go(&router, 0.0));
    let Guidance { status, banner, obstacle, .. } = &journey.guidance;
    assert_eq!((*status, banner.manoeuvre, journey.times_heard("No way through")), (GuidanceStatus::NoRoute, None, 1));
    assert!(obstacle.as_ref().unwrap().contains("150 cm"));
    router.set_hazards(&[]);
    journey.go(&router, 0.0);
    assert_eq!((journey.guidance.status, &journey.guidance.obstacle), (GuidanceStatus::OnRoute, &None));
    journey.finish(&router, SPEED);
}

#[test]
fn a_much_quicker_way_that_opens_is_taken() {
    let mut router = town();
    let wall = Shape::Line { points: vec![at(60.0, 150.0), at(60.0, 1_000.0)], radius: 10.0 };
    router.set_hazards(&[report(1, HazardKind::Blocked, None, wall)]);
    let mut journey = Journey::start(&router, at(-240.0, 600.0), at(360.0, 600.0), Mode::Foot, Phone::new(4, 4.0, 0.0));
    let the_long_way = journey.way.metres;
    router.set_hazards(&[]);
    journey.go_until(&router, 1.4, |journey| journey.guidance.reroutes == 1);
    assert!(journey.now <= NOON + 61 && journey.guidance.metres_left < 0.7 * the_long_way);
}

#[test]
fn blocked_here_closes_the_way_ahead_but_never_the_way_back() {
    let (mut router, mut turned_back) = (town(), 0);
    for (seed, (mode, speed)) in (0..).zip([(Mode::Foot, 1.4), (Mode::Car, SPEED)].repeat(12)) {
        router.set_hazards(&[]);
        let mut journey =
            Journey::start(&router, at(-700.0, 250.0), at(300.0, 610.0), mode, Phone::new(seed, 4.0, 0.0));
        journey.go_until(&router, speed, |journey| journey.along >= 100.0 + 37.0 * seed as f64);
        let shape = journey.guidance.blocked_here().unwrap();
        assert!(clearance(&journey.way, &shape) < 0.0);
        router.set_hazards(&[report(1, HazardKind::Blocked, None, shape.clone())]);
        journey.go(&router, 0.0);
        assert!(clearance(&journey.guidance.route, &shape) > 0.0, "seed {seed}");
        turned_back += i32::from(journey.guidance.banner.manoeuvre == Some(Manoeuvre::Turn { turn: Turn::Back }));
        journey.finish(&router, speed);
        assert_eq!(journey.guidance.reroutes, 1, "seed {seed}");
        assert!(journey.guidance.blocked_here().is_err());
    }
    // The others were at a junction, or could still turn off before the obstacle.
    assert!(turned_back >= 15, "{turned_back}");
}

//! The rules of the road, snapping and directions.

use super::*;
use crate::route::{Basis, Manoeuvre, TravelRules};

const LAND: [Mode; 3] = [Mode::Foot, Mode::Car, Mode::Truck];

#[test]
fn tags_decide_who_takes_the_short_way() {
    for (middle, expected) in [
        ("", [1200, 1200, 1200]),
        ("oneway=yes", [1200, 1200, 1200]),
        ("oneway=-1", [1200, 1800, 1800]),
        ("highway=footway", [1200, 1800, 1800]),
        ("highway=motorway", [1800, 1200, 1200]),
        ("access=no", [1800, 1800, 1800]),
        ("access=no;foot=yes", [1200, 1800, 1800]),
        ("access=private;foot=yes", [1200, 1800, 1800]),
        ("hgv=no", [1200, 1200, 1800]),
        ("maxweight=3.5", [1200, 1200, 1800]),
        ("maxheight=9 ft", [1200, 1200, 1800]),
        ("surface=mud", [1200, 1800, 1800]),
        ("maxspeed=5 mph", [1200, 1800, 1800]),
    ] {
        let router = with_bypass(Sketch::default(), middle).router();
        assert_eq!(LAND.map(|mode| metres(&router, WEST, EAST, mode)), expected, "{middle}");
    }
}

#[test]
fn barriers_stop_those_they_are_built_to_stop() {
    for (barrier, expected) in [
        ("barrier=bollard", [1200, 1800, 1800]),
        ("barrier=wall", [1800, 1800, 1800]),
        ("barrier=cattle_grid", [1200, 1200, 1200]),
        ("barrier=height_restrictor;maxheight=2.2", [1200, 1200, 1800]),
    ] {
        let router = with_bypass(Sketch::default().node((500, 0), barrier), "").router();
        assert_eq!(LAND.map(|mode| metres(&router, WEST, EAST, mode)), expected, "{barrier}");
    }
}

#[test]
fn a_private_road_still_leads_to_those_who_live_on_it() {
    let router = with_bypass(Sketch::default(), "access=private").router();
    assert_eq!(metres(&router, WEST, (400, 0), Mode::Car), 500);
}

#[test]
fn turn_restrictions_bind_vehicles_but_not_walkers() {
    for (to, rule, expected) in [
        (2, "restriction=no_straight_on", [1200, 1800, 1800]),
        (4, "restriction=only_left_turn", [1200, 1800, 1800]),
        (2, "restriction:hgv=no_straight_on", [1200, 1200, 1800]),
        (2, "restriction=no_straight_on;except=hgv", [1200, 1800, 1200]),
    ] {
        let sketch = with_bypass(Sketch::default(), "");
        let junction = sketch.nodes[&(0, 0)];
        let router = sketch.restriction(1, ("node", junction), to, rule).router();
        assert_eq!(LAND.map(|mode| metres(&router, WEST, EAST, mode)), expected, "{rule}");
        assert_eq!(metres(&router, EAST, WEST, Mode::Truck), 1200, "{rule}");
    }
}

#[test]
fn a_restriction_through_a_way_binds_only_those_who_drive_all_of_it() {
    let sketch = with_bypass(Sketch::default(), "oneway=yes");
    let router = sketch.restriction(1, ("way", 2), 3, "restriction=no_straight_on").router();
    assert_eq!(metres(&router, WEST, EAST, Mode::Car), 1800);
    assert_eq!(metres(&router, (0, 100), EAST, Mode::Car), 1200);
    assert_eq!(metres(&router, WEST, (1000, 100), Mode::Car), 1200);
}

#[test]
fn a_door_joins_the_nearest_point_of_a_street_that_leads_somewhere() {
    let sketch = with_bypass(Sketch::default(), "").street(&[(230, -70), (270, -70)], "");
    let router = sketch.way(&[(0, 0), (250, -50), (1000, 0)], "highway=primary;tunnel=yes").router();
    let route = route(&router, (100, 0), (250, -60), Mode::Car).unwrap();
    assert_eq!((route.metres.round(), route.off_road_metres.round(), route.basis), (210.0, 60.0, Basis::Streets));
    assert_eq!(
        texts(&route),
        ["Head east on Middle Street", "Leave the road and head south", "Arrive at the destination"]
    );
}

#[test]
fn a_door_joins_a_street_on_its_own_bank() {
    let sketch = with_bypass(Sketch::default(), "").way(&[(100, 50), (900, 50)], "waterway=canal");
    assert_eq!(route(&sketch.router(), WEST, (500, 100), Mode::Foot).unwrap().off_road_metres.round(), 200.0);
    assert_eq!(metres(&sketch.router(), (400, 40), (400, 100), Mode::Foot), 1340);
}

#[test]
fn an_island_is_served_by_its_own_streets() {
    let router = with_bypass(Sketch::default(), "").street(&[(0, -900), (0, -1200), (300, -1200)], "").router();
    assert_eq!(metres(&router, (0, -1000), (200, -1200), Mode::Car), 400);
}

#[test]
fn a_one_way_street_is_not_driven_backwards_to_a_door_on_it() {
    let router = with_bypass(Sketch::default(), "oneway=yes").router();
    assert_eq!(metres(&router, (200, 0), (300, 0), Mode::Car), 100);
    assert_eq!(metres(&router, (300, 0), (200, 0), Mode::Car), 2500);
}

#[test]
fn neighbours_do_not_go_by_the_street() {
    let router = with_bypass(Sketch::default(), "").router();
    assert_eq!(metres(&router, (200, -80), (220, -80), Mode::Foot), 20);
    assert_eq!(metres(&router, (200, -80), (200, -80), Mode::Car), 0);
}

#[test]
fn steps_name_turns_and_streets() {
    let router = with_bypass(Sketch::default(), "access=no").router();
    assert_eq!(
        texts(&route(&router, (-100, -40), EAST, Mode::Car).unwrap()),
        [
            "Head north",
            "Turn right onto West Street",
            "Turn left onto Bypass",
            "Turn left onto East Street",
            "Arrive at the destination"
        ]
    );
}

#[test]
fn a_roundabout_counts_only_the_exits_that_may_be_taken() {
    let ring = [(0, -20), (20, 0), (0, 20), (-20, 0), (0, -20)];
    for (east_arm, exit) in [("", 3), ("oneway=-1", 2)] {
        let sketch = Sketch::default().street(&ring, "junction=roundabout").street(&[(0, -300), ring[0]], "");
        let sketch = sketch.street(&[ring[1], (300, 0)], east_arm).street(&[ring[2], (0, 300)], "");
        let router = sketch.street(&[ring[3], (-300, 0)], "name=West Road").router();
        let steps = route(&router, (0, -200), (-200, 0), Mode::Car).unwrap().steps;
        assert_eq!(steps.len(), 3);
        assert_eq!(
            (steps[1].manoeuvre, steps[1].street.as_deref()),
            (Manoeuvre::Roundabout { exit }, Some("West Road"))
        );
    }
}

#[test]
fn off_the_map_a_route_is_a_straight_line_and_says_so() {
    for router in [Router::new(None), with_bypass(Sketch::default(), "").router()] {
        for mode in Mode::ALL {
            let route = route(&router, (0, 0), (0, 9000), mode).unwrap();
            assert_eq!((route.basis, route.metres.round(), route.geometry.len()), (Basis::StraightLine, 9000.0, 2));
        }
    }
}

#[test]
fn a_town_on_the_180th_meridian_is_in_one_piece() {
    let centre = Position { lat: -16.8, lon: 180.0 };
    let mut router = Router::new(Some(open(&crate::map::generate_town(centre, 1000.0, 1))));
    let (west, east) = (centre.moved(270.0, 300.0), centre.moved(90.0, 300.0));
    let dry = route_between(&router, west, east, Mode::Car).unwrap();
    assert!(dry.basis == Basis::Streets && dry.metres < 700.0, "{dry:?}");
    router.set_hazards(&[hazard(HazardKind::Blocked, None, Shape::Circle { centre, radius: 50.0 })]);
    assert!(route_between(&router, west, east, Mode::Car).unwrap().metres > 750.0);
}

#[test]
fn bad_positions_and_rules_are_refused_by_name() {
    let nowhere = Position { lat: f64::NAN, lon: 0.0 };
    let router = Router::new(None);
    assert!(route_between(&router, CENTRE, nowhere, Mode::Foot).unwrap_err().to_string().contains("latitude"));
    assert_eq!(router.reach(CENTRE, Mode::Foot).unwrap().travel_to(nowhere, f64::INFINITY), None);
    let rules = TravelRules { foot_kmh: 0.0, ..TravelRules::default() };
    assert!(Router::with_rules(None, rules).is_err_and(|error| error.to_string().contains("km/h")));
}

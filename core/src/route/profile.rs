//! Speeds and delays where there is no hazard.

use super::rules::pace_at;
use super::{Mode, TravelRules};
use crate::map::way::{Class, Surface, Way};

/// A boat carried or dragged over dry ground.
pub(super) const HAULING_KMH: f64 = 1.5;

pub(super) fn is_vehicle(mode: Mode) -> bool {
    matches!(mode, Mode::Car | Mode::Truck)
}

pub(super) fn allows(way: &Way, arc: u32, mode: Mode) -> bool {
    if arc.is_multiple_of(2) { way.forward.has(mode) } else { way.backward.has(mode) }
}

/// Seconds for a metre, whether or not the mode is admitted. It is infinite for a boat on a street.
pub(super) fn pace(way: &Way, mode: Mode, rules: &TravelRules) -> f64 {
    pace_at(match mode {
        Mode::Foot => rules.foot_kmh * ease_on_foot(way),
        Mode::Car => driving_kmh(way, mode),
        Mode::Truck => (driving_kmh(way, mode) * 0.85).min(70.0),
        Mode::Boat if way.class == Class::Launch => HAULING_KMH,
        Mode::Boat if way.class.is_street() => 0.0,
        Mode::Boat => rules.boat_kmh,
    })
}

fn ease_on_foot(way: &Way) -> f64 {
    let ground = match (way.class, way.surface) {
        (Class::Steps, _) => 0.6,
        (_, Surface::Soft) => 0.75,
        _ => 1.0,
    };
    if way.private.has(Mode::Foot) { ground * 0.6 } else { ground }
}

fn driving_kmh(way: &Way, mode: Mode) -> f64 {
    let usual: f64 = match way.class {
        Class::Motorway => 90.0,
        Class::Trunk => 75.0,
        Class::Primary => 55.0,
        Class::Secondary => 48.0,
        Class::Tertiary => 40.0,
        Class::Residential => 25.0,
        Class::Service => 15.0,
        Class::LivingStreet | Class::Track => 10.0,
        // A ferry's speed includes the wait for it.
        Class::Path | Class::Steps | Class::Ferry | Class::Waterway | Class::Launch => 6.0,
    };
    let usual = if way.link { usual * 0.6 } else { usual };
    let signed = if way.speed_limit == 0 { usual } else { (0.8 * f64::from(way.speed_limit)).min(1.2 * usual) };
    let surface = match way.surface {
        Surface::Paved => f64::INFINITY,
        Surface::Uneven => 40.0,
        Surface::Unpaved => 30.0,
        Surface::Soft => 10.0,
    };
    signed.min(surface).min(if way.private.has(mode) { 15.0 } else { f64::INFINITY })
}

/// Getting a gate opened, or leave to enter a private road.
pub(super) fn gate_seconds(mode: Mode) -> f64 {
    if mode == Mode::Foot { 30.0 } else { 90.0 }
}

/// A vehicle's delay at a junction, where it turns by an angle.
pub(super) fn turn_seconds(mode: Mode, degrees: f64, gives_way: bool) -> f64 {
    let braking = if mode == Mode::Truck { 9.0 } else { 6.0 };
    braking * (1.0 - degrees.to_radians().cos()) + if gives_way { 2.0 } else { 0.0 }
}

/// Turning round where the street goes on is a last resort, and must not pay as a way round a forbidden turn.
pub(super) fn u_turn_seconds(mode: Mode, dead_end: bool) -> f64 {
    (if dead_end { 30.0 } else { 90.0 }) * if mode == Mode::Truck { 2.0 } else { 1.0 }
}

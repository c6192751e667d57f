//! The map's water as floods that never fall, so that each mode treats a lake as it would a flood of that depth.

use ::geo::{LineString, Simplify};

use crate::CaseId;
use crate::geo::{Position, Shape};
use crate::map::{Map, MapFeature};
use crate::route::conditions::Conditions;
use crate::route::{Hazard, HazardKind, TravelRules};

/// The map gives no depths. Open water is deeper than any rule lets a walker go; the rest can be waded.
const DEEP_CM: i32 = 1_000;
/// As deep, but tells the line of a coast from the water itself.
pub(super) const SHORE_CM: i32 = 999;
const SHALLOW_CM: i32 = 25;
/// Short pieces of a river have small boxes, which few legs meet.
const SEGMENTS_IN_PIECE: usize = 16;

pub(super) fn of(map: Option<&Map>, rules: TravelRules) -> Conditions {
    // A damaged drawing is reported to whoever draws the map, and must not stop a route on sound streets.
    let features = map.and_then(|map| map.water().ok()).unwrap_or_default();
    let mut waters: Vec<(i32, Shape)> = features.into_iter().flat_map(shapes).collect();
    // Where they overlap, the last counts.
    waters.sort_by_key(|(depth, _)| *depth);
    let flood = |(id, (depth, shape)): (u128, _)| {
        Hazard::new(CaseId(id.to_le_bytes()), HazardKind::Flood, Some(depth), shape, 0)
    };
    Conditions::clear(rules).updated(&(0..).zip(waters).map(flood).collect::<Vec<_>>(), None)
}

fn shapes(feature: MapFeature) -> Vec<(i32, Shape)> {
    let depth = match feature.kind.as_str() {
        "wetland" | "stream" => SHALLOW_CM,
        "coastline" | "shore" => SHORE_CM,
        _ => DEEP_CM,
    };
    if feature.layer.is_area() {
        return vec![(depth, polygon(feature.points, feature.holes))];
    }
    // Narrow, so that a street along the bank stays dry.
    let (radius, line) = (if feature.kind == "river" { 4.0 } else { 1.5 }, feature.points);
    let piece = |first: usize| line[first..line.len().min(first + SEGMENTS_IN_PIECE + 1)].to_vec();
    let firsts = (0..line.len().saturating_sub(1)).step_by(SEGMENTS_IN_PIECE);
    firsts.map(|first| (depth, Shape::Line { points: piece(first), radius })).collect()
}

/// Simplified until it has no more points than a shape may.
fn polygon(mut outline: Vec<Position>, mut holes: Vec<Vec<Position>>) -> Shape {
    let mut degrees = 1e-5;
    while outline.len() + holes.iter().map(Vec::len).sum::<usize>() > Shape::MAX_POINTS {
        for ring in holes.iter_mut().chain([&mut outline]) {
            let line: LineString = ring.iter().map(|point| (point.lon, point.lat)).collect();
            *ring = line.simplify(degrees).coords().map(|point| Position { lat: point.y, lon: point.x }).collect();
        }
        holes.retain(|hole| hole.len() > 3);
        degrees *= 2.0;
    }
    Shape::Polygon { outline, holes }
}

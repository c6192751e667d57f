//! Says why there is no route.

use super::off_road::{Obstacle, Purpose};
use super::origin::Wanted;
use super::reach::Reach;
use super::{Hazard, HazardKind, Mode};
use crate::Error;
use crate::geo::Position;
use crate::map::way::Level;

/// `failed` found no way to `to`, `unhindered` is the same without hazards, and `others` are the modes that pass.
pub(super) fn explain(mut failed: Reach, unhindered: Reach, to: Position, others: &[Mode]) -> Error {
    // Only a search outwards shows how far one can get.
    if failed.origin.as_mut().and_then(|origin| origin.guide.take()).is_some() {
        failed.trip(to, u32::MAX, Wanted::Cost);
    }
    let others: Vec<&str> = others.iter().map(|&mode| by(mode)).collect();
    let advice = match others.as_slice() {
        [] => "No other mode gets through either".to_owned(),
        [only] => format!("There is a way {only}"),
        [most @ .., last] => format!("There is a way {} or {last}", most.join(", ")),
    };
    Error::no_route(format!("no route {}: {}. {advice}", by(failed.mode), cause(&failed, unhindered, to)))
}

fn by(mode: Mode) -> &'static str {
    match mode {
        Mode::Foot => "on foot",
        Mode::Car => "by car",
        Mode::Truck => "by truck",
        Mode::Boat => "by boat",
    }
}

fn cause(failed: &Reach, mut unhindered: Reach, to: Position) -> String {
    let Reach { from, mode, conditions, off_road, .. } = *failed;
    let at_door = conditions.at(to);
    if conditions.pace_to_door(&at_door, Level::Ground, 1.0).is_infinite()
        && let Some(hazard) = conditions.obstacle(&at_door, mode, Level::Ground)
    {
        return format!("the destination is cut off by {}", describe(hazard, None));
    }
    let usual = unhindered.trip(to, u32::MAX, Wanted::Path);
    if usual.is_none() {
        return match mode {
            Mode::Boat => "no waterway or street with enough water joins the two places",
            _ if matches!(
                off_road.leg(unhindered.conditions, [from, to], mode, Purpose::Arrive),
                Err(Obstacle::Ground)
            ) =>
            {
                "the map shows no open street that joins the two places, and water or steep ground lies between them"
            }
            _ => "the map shows no open street that joins the two places",
        }
        .to_owned();
    }
    let path = usual.as_ref().and_then(|trip| unhindered.path(trip));
    let mut culprit = None;
    if let Some((path, origin)) = path.zip(failed.origin.as_ref()) {
        // Of the closures on the usual way, the last that can be reached is the one with no way round.
        let (roads, streets) = (origin.roads, origin.roads.streets);
        for stretch in path.stretches {
            let mut patches = roads.patches(stretch.edge, stretch.from, stretch.to);
            let hazard = patches.find_map(|patch| conditions.obstacle(&patch, mode, streets.way(stretch.edge).level));
            let mut before = roads.network.vertices_at(streets.tail(stretch.arc()));
            if hazard.is_some() && (culprit.is_none() || before.any(|vertex| origin.search.cost(vertex).is_open())) {
                culprit = hazard.map(|hazard| describe(hazard, streets.name(stretch.edge)));
            }
        }
    }
    let on_the_line = || match off_road.leg(conditions, [from, to], mode, Purpose::Arrive) {
        Err(Obstacle::Hazard(hazard)) => Some(describe(hazard, None)),
        _ => None,
    };
    format!("the way is blocked by {}", culprit.or_else(on_the_line).as_deref().unwrap_or("reported hazards"))
}

fn describe(hazard: &Hazard, street: Option<&str>) -> String {
    let what = match (hazard.kind, hazard.value.filter(|&value| value > 0)) {
        (HazardKind::Flood, Some(depth)) => format!("flood water {depth} cm deep"),
        (HazardKind::Flood, None) => "flood water of unknown depth".to_owned(),
        (HazardKind::Debris, Some(volume)) => format!("{volume} m³ of debris"),
        (HazardKind::Debris, None) => "debris".to_owned(),
        (HazardKind::Jam, _) => "a traffic jam".to_owned(),
        (HazardKind::Blocked, _) => "an obstruction".to_owned(),
    };
    format!("{what}{} (report {})", street.map(|name| format!(" on {name}")).unwrap_or_default(), hazard.id.short())
}

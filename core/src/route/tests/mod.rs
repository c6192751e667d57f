//! Small maps are drawn in metres east and north of one spot.

mod hazards;
mod properties;
mod samples;
mod streets;
mod terrain;

use std::collections::HashMap;
use std::sync::Arc;

use super::{Hazard, HazardKind, Mode, Route, Router};
use crate::geo::{Position, Shape};
use crate::map::Map;
use crate::{CaseId, Language, Result};

const CENTRE: Position = Position { lat: 37.01, lon: 54.46 };

type Xy = (i32, i32);

fn at((east, north): Xy) -> Position {
    CENTRE.moved(0.0, north.into()).moved(90.0, east.into())
}

/// Ways that pass through the same spot share a node there. Tags are written `key=value;key=value`.
#[derive(Default)]
struct Sketch {
    xml: String,
    nodes: HashMap<Xy, usize>,
    ways: usize,
}

fn tags(text: &str) -> String {
    let pairs = text.split(';').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect()
}

impl Sketch {
    fn node_id(&mut self, xy: Xy, text: &str) -> usize {
        let next = self.nodes.len() + 1;
        *self.nodes.entry(xy).or_insert_with(|| {
            self.xml += &format!("<node id='{next}' lat='{}' lon='{}'>{}</node>", at(xy).lat, at(xy).lon, tags(text));
            next
        })
    }

    fn node(mut self, xy: Xy, text: &str) -> Self {
        self.node_id(xy, text);
        self
    }

    /// Ways are numbered from 1.
    fn way(mut self, line: &[Xy], text: &str) -> Self {
        let nodes: String = line.iter().map(|&xy| format!("<nd ref='{}'/>", self.node_id(xy, ""))).collect();
        self.ways += 1;
        self.xml += &format!("<way id='{}'>{nodes}{}</way>", self.ways, tags(text));
        self
    }

    fn street(self, line: &[Xy], text: &str) -> Self {
        self.way(line, &format!("{text};highway=residential"))
    }

    fn restriction(mut self, from: usize, via: (&str, usize), to: usize, text: &str) -> Self {
        let members = [("way", from, "from"), (via.0, via.1, "via"), ("way", to, "to")];
        let members = members.map(|(kind, id, role)| format!("<member type='{kind}' ref='{id}' role='{role}'/>"));
        let tags = tags(&format!("type=restriction;{text}"));
        self.xml += &format!("<relation id='{}'>{}{tags}</relation>", self.xml.len(), members.concat());
        self
    }

    fn router(&self) -> Router {
        Router::new(Some(open(&format!("<osm>{}</osm>", self.xml))))
    }
}

fn open(xml: &str) -> Arc<Map> {
    Arc::new(Map::open(&Map::pack_from_osm(xml.as_bytes()).unwrap()).unwrap())
}

/// From `WEST` to `EAST` is 1,200 m through a middle kilometre with the given tags, or 1,800 m by the bypass.
fn with_bypass(sketch: Sketch, middle: &str) -> Sketch {
    sketch
        .street(&[(-300, 0), (0, 0)], "name=West Street")
        .street(&[(0, 0), (500, 0), (1000, 0)], &format!("{middle};name=Middle Street"))
        .street(&[(1000, 0), (1300, 0)], "name=East Street")
        .street(&[(0, 0), (0, 300), (1000, 300), (1000, 0)], "name=Bypass")
}

const WEST: Xy = (-100, 0);
const EAST: Xy = (1100, 0);

fn hazard(kind: HazardKind, value: Option<i32>, shape: Shape) -> Hazard {
    let id = blake3::hash(format!("{kind:?}{value:?}{shape:?}").as_bytes());
    Hazard::new(CaseId::try_from(&id.as_bytes()[..16]).unwrap(), kind, value, shape, 1_553_000_000)
}

fn circle(centre: Xy, radius: f64) -> Shape {
    Shape::Circle { centre: at(centre), radius }
}

fn flood(centre: Xy, radius: f64, depth: i32) -> Hazard {
    hazard(HazardKind::Flood, Some(depth), circle(centre, radius))
}

/// Routes, and checks what must hold of every route.
fn route_between(router: &Router, from: Position, to: Position, mode: Mode) -> Result<Route> {
    let route = router.route(from, to, mode, Language::English)?;
    assert_eq!((route.geometry[0], route.geometry[route.geometry.len() - 1]), (from, to));
    let drawn: f64 = route.geometry.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
    assert!((drawn - route.metres).abs() < 1.0 + route.metres / 1e3, "{drawn} m drawn of {route:?}");
    assert!((route.steps.iter().map(|step| step.metres).sum::<f64>() - route.metres).abs() < 1e-6, "{route:?}");
    assert!((route.steps.iter().map(|step| step.seconds).sum::<f64>() - route.seconds).abs() < 1e-6, "{route:?}");
    assert!(route.steps.is_sorted_by_key(|step| step.point));
    Ok(route)
}

fn route(router: &Router, from: Xy, to: Xy, mode: Mode) -> Result<Route> {
    route_between(router, at(from), at(to), mode)
}

/// To the nearest ten.
fn metres(router: &Router, from: Xy, to: Xy, mode: Mode) -> i32 {
    (route(router, from, to, mode).unwrap().metres / 10.0).round() as i32 * 10
}

fn texts(route: &Route) -> Vec<&str> {
    route.steps.iter().map(|step| step.text.as_str()).collect()
}

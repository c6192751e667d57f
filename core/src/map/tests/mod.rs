mod contents;
mod files;
mod packs;

use super::{Map, generate_town};
use crate::geo::Position;

const CENTRE: Position = Position { lat: 37.01, lon: 54.46 };

fn town() -> String {
    generate_town(CENTRE, 720.0, 1)
}

fn pack_of(xml: &str) -> Vec<u8> {
    Map::pack_from_osm(xml.as_bytes()).unwrap()
}

/// Nodes 1 to 9 in rows of three, a thousandth of a degree apart, and whatever else is given.
fn on_nine_nodes(elements: &str) -> String {
    let node = |id: u8| format!("<node id='{}' lat='0.00{}' lon='0.00{}'/>", id + 1, id / 3, id % 3);
    format!("<osm>{}{elements}</osm>", (0..9).map(node).collect::<String>())
}

fn way(id: u8, nodes: &[u8], tags: &[(&str, &str)]) -> String {
    let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
    let tags: String = tags.iter().map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect();
    format!("<way id='{id}'>{nodes}{tags}</way>")
}

const STREET: (&str, &str) = ("highway", "residential");

//! The XML encoding, as the OpenStreetMap API, Overpass and JOSM write it.

use std::io::{BufRead, Read};

use quick_xml::encoding::DecodingReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Element, Member, Sink, Tags, damaged, unknown_format};
use crate::geo::Position;
use crate::{Error, Result};

/// Bounds the memory that one tag, or one node, way or relation, can take.
const MAX_ELEMENT_BYTES: u64 = 32 << 20;

pub(super) fn read(source: impl BufRead, sink: &mut Sink) -> Result<()> {
    let mut reader = Reader::from_reader(DecodingReader::new(source).take(MAX_ELEMENT_BYTES));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut open = Open::default();
    let (mut depth, mut seen_root) = (0u32, false);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Decl(declaration) => {
                let decoder = reader.get_mut().get_mut();
                // UTF-16 shows in the first bytes, which are right whatever the declaration says.
                if let Some(declared) = declaration.encoder().filter(|it| it.is_ascii_compatible())
                    && decoder.encoding() == encoding_rs::UTF_8
                {
                    decoder.set_encoding(declared);
                }
            }
            Event::Start(start) => {
                depth += 1;
                match (depth, start.name().0) {
                    (1, "osm") => seen_root = true,
                    (1, _) => return Err(unknown_format()),
                    (2, _) => open = Open { attributes: Attributes::of(&start)?, ..Open::default() },
                    (3, name) => open.add(name, Attributes::of(&start)?, sink)?,
                    _ => {}
                }
            }
            Event::End(end) => {
                if depth == 2 {
                    open.finish(end.name().0, sink)?;
                    reader.get_mut().set_limit(MAX_ELEMENT_BYTES);
                }
                depth = depth.saturating_sub(1);
            }
            // Overpass answers a query that ran out of time with partial data and this remark.
            Event::Text(text) if depth == 2 && text.trim_start().starts_with("runtime error") => {
                return Err(damaged("the server that made it gave up part way"));
            }
            Event::Eof if !seen_root => return Err(unknown_format()),
            Event::Eof if depth > 0 => return Err(damaged("it ends before </osm>")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The attributes that matter, of any element.
#[derive(Default)]
struct Attributes {
    id: Option<i64>,
    lat: Option<f64>,
    lon: Option<f64>,
    /// A tag's key, or a member's type.
    key: String,
    /// A tag's value, or a member's role.
    value: String,
    deleted: bool,
}

impl Attributes {
    fn of(start: &BytesStart) -> Result<Self> {
        let mut found = Self::default();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let text = || attribute.normalized_value(XmlVersion::Implicit1_0).map(String::from).map_err(damaged);
            match attribute.key.0 {
                "id" | "ref" => found.id = attribute.value.trim().parse().ok(),
                "lat" => found.lat = attribute.value.trim().parse().ok(),
                "lon" => found.lon = attribute.value.trim().parse().ok(),
                "k" | "type" => found.key = text()?,
                "v" | "role" => found.value = text()?,
                "action" => found.deleted |= attribute.value == "delete",
                "visible" => found.deleted |= attribute.value == "false",
                _ => {}
            }
        }
        Ok(found)
    }

    fn id(&self, element: &str) -> Result<i64> {
        self.id.ok_or_else(|| damaged(format_args!("a <{element}> has no valid id")))
    }

    fn position(&self) -> Option<Position> {
        Some(Position { lat: self.lat?, lon: self.lon? })
    }
}

/// The node, way or relation that is being read.
#[derive(Default)]
struct Open {
    attributes: Attributes,
    tags: Vec<(String, String)>,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Open {
    fn add(&mut self, name: &str, child: Attributes, sink: &mut Sink) -> Result<()> {
        match name {
            "tag" => self.tags.push((child.key, child.value)),
            "nd" => {
                self.nodes.push(child.id(name)?);
                // Overpass can give positions here in place of separate nodes.
                if let Some(at) = child.position() {
                    sink(child.id(name)?, Element::Node(at), Tags(&[]))?;
                }
            }
            "member" if child.key != "relation" => {
                self.members.push(Member { is_way: child.key == "way", id: child.id(name)?, role: child.value });
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(&self, name: &str, sink: &mut Sink) -> Result<()> {
        let no_position = || Error::invalid("the map file is damaged: a <node> has no valid position");
        let element = match name {
            _ if self.attributes.deleted => return Ok(()),
            "node" => Element::Node(self.attributes.position().ok_or_else(no_position)?),
            "way" => Element::Way(&self.nodes),
            "relation" => Element::Relation(&self.members),
            _ => return Ok(()),
        };
        let tags: Vec<(&str, &str)> = self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        sink(self.attributes.id(name)?, element, Tags(&tags))
    }
}

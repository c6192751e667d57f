//! The binary encoding.

use std::io::BufRead;

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};

use super::{Element, Member, Sink, Tags, damaged};
use crate::error::contain;
use crate::geo::Position;
use crate::{Error, Result};

pub(super) fn read(mut source: impl BufRead + Send, sink: &mut Sink) -> Result<()> {
    contain("the map file", || {
        // A reader for each blob, since `BlobReader` takes a file that ends within a blob's length for complete.
        while !source.fill_buf().map_err(damaged)?.is_empty() {
            let blob = BlobReader::new(&mut source).next().ok_or_else(|| damaged("it ends inside a block"))?;
            match blob.map_err(damaged)?.decode().map_err(damaged)? {
                BlobDecode::OsmHeader(header) => check_features(header.required_features())?,
                BlobDecode::OsmData(block) => read_block(&block, sink)?,
                // No writer makes other kinds, and passing over a misspelt one would lose its streets in silence.
                BlobDecode::Unknown(_) => return Err(damaged("a block is of no known kind")),
            }
        }
        Ok(())
    })
}

fn check_features(required: &[String]) -> Result<()> {
    match required.iter().find(|name| !matches!(name.as_str(), "OsmSchema-V0.6" | "DenseNodes" | "LocationsOnWays")) {
        Some(name) => {
            Err(Error::invalid(format!("the map file needs {name:?}, which is not supported: use a plain extract")))
        }
        None => Ok(()),
    }
}

fn read_block(block: &PrimitiveBlock, sink: &mut Sink) -> Result<()> {
    let mut tags = Vec::new();
    // Dividing whole numbers gives the same value as parsing the decimal, so both encodings give the same pack.
    let at = |lat: i64, lon: i64| Element::Node(Position { lat: lat as f64 / 1e9, lon: lon as f64 / 1e9 });
    for element in block.elements() {
        tags.clear();
        match element {
            osmpbf::Element::Node(node) => {
                tags.extend(node.tags());
                sink(node.id(), at(node.nano_lat(), node.nano_lon()), Tags(&tags))?;
            }
            osmpbf::Element::DenseNode(node) => {
                tags.extend(node.tags());
                sink(node.id(), at(node.nano_lat(), node.nano_lon()), Tags(&tags))?;
            }
            osmpbf::Element::Way(way) => {
                tags.extend(way.tags());
                let nodes: Vec<i64> = way.refs().collect();
                for (&id, place) in nodes.iter().zip(way.node_locations()) {
                    // Writers mark a node that they lack with a position off the Earth.
                    if place.lat().abs() <= 90.0 {
                        sink(id, at(place.nano_lat(), place.nano_lon()), Tags(&[]))?;
                    }
                }
                sink(way.id(), Element::Way(&nodes), Tags(&tags))?;
            }
            osmpbf::Element::Relation(relation) => {
                tags.extend(relation.tags());
                let members: Vec<Member> = relation
                    .members()
                    .filter(|member| member.member_type != RelMemberType::Relation)
                    .map(|member| Member {
                        is_way: member.member_type == RelMemberType::Way,
                        id: member.member_id,
                        role: member.role().unwrap_or_default().to_owned(),
                    })
                    .collect();
                sink(relation.id(), Element::Relation(&members), Tags(&tags))?;
            }
        }
    }
    Ok(())
}

//! Reads the elements of an OpenStreetMap file, whatever its encoding.

mod pbf;
mod xml;

use std::io::{BufRead, BufReader, Cursor, Read};

use crate::error::contain;
use crate::geo::Position;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    /// The value of the first of these keys that is present.
    pub fn first(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Whether the key is present with anything but "no".
    pub fn affirms(self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }
}

pub(super) struct Member {
    pub is_way: bool,
    pub id: i64,
    pub role: String,
}

pub(super) enum Element<'a> {
    Node(Position),
    Way(&'a [i64]),
    /// Members that are nodes or ways.
    Relation(&'a [Member]),
}

/// Takes each element's id, content and tags, in the file's order.
pub(super) type Sink<'s> = dyn FnMut(i64, Element<'_>, Tags<'_>) -> Result<()> + 's;

/// More than any extract that fits a pack; it ends a file that decompresses without end.
const MAX_PLAIN_BYTES: u64 = 16 << 30;

fn damaged(how: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the map file is damaged or cut short: {how}"))
}

fn unknown_format() -> Error {
    Error::invalid("this is not a map: expected OpenStreetMap data (.osm.pbf, .osm, .osm.gz, .osm.bz2) or a map pack")
}

pub(super) fn read(source: impl Read + Send, sink: &mut Sink) -> Result<()> {
    let (start, source) = peek(source)?;
    match start.as_slice() {
        [0x1f, 0x8b, ..] => read_plain(flate2::bufread::MultiGzDecoder::new(source), sink),
        [b'B', b'Z', b'h', ..] => read_plain(bzip2::bufread::MultiBzDecoder::new(source), sink),
        [b'P', b'K', 3, 4, ..] => Err(Error::invalid("the map file is a zip archive: unpack it first")),
        _ => read_plain(source, sink),
    }
}

fn read_plain(source: impl Read + Send, sink: &mut Sink) -> Result<()> {
    let (start, source) = peek(source.take(MAX_PLAIN_BYTES))?;
    match start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start).trim_ascii_start() {
        [] if start.is_empty() => Err(Error::invalid("the map file is empty")),
        [0, 0, ..] if start.windows(3).any(|word| word == b"OSM") => pbf::read(source, sink),
        [] | [b'<', ..] | [0xff, 0xfe, b'<', 0, ..] | [0xfe, 0xff, 0, b'<', ..] => {
            contain("the map file", || xml::read(source, sink))
        }
        _ => Err(unknown_format()),
    }
}

/// The first bytes, and a reader that still yields them.
fn peek(mut source: impl Read + Send) -> Result<(Vec<u8>, impl BufRead + Send)> {
    let mut start = Vec::new();
    source.by_ref().take(32).read_to_end(&mut start).map_err(damaged)?;
    Ok((start.clone(), BufReader::with_capacity(1 << 16, Cursor::new(start).chain(source))))
}

//! The container of a map: a header, tagged sections and a checksum. docs/maps.md describes the format.

use std::io::Read;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, Result};

pub(super) const MAGIC: &[u8; 8] = b"AQALAMAP";
/// Raised only for a change that older releases must refuse. Additions go in new sections.
const VERSION: u16 = 1;
pub(super) const MAX_BYTES: usize = 512 << 20;
const MAX_SECTIONS: usize = 256;
const MAX_UNPACKED_BYTES: usize = 256 << 20;
/// How far a section may swell, so that a small pack cannot exhaust a phone's memory. Real maps swell about twofold.
const MAX_SWELLING: usize = 8;
const MAX_WINDOW_LOG: u32 = 24;
/// The mark of a Zstandard frame that decoders pass over.
const SKIPPABLE_FRAME: u32 = 0x184d_2a50;

pub(super) type Tag = [u8; 4];
pub(super) const STREETS: Tag = *b"STRT";
pub(super) const DRAWING: Tag = *b"DRAW";
pub(super) const PLACES: Tag = *b"PLAC";
pub(super) const TERRAIN: Tag = *b"TERR";

pub(crate) fn damaged(how: &str) -> Error {
    Error::invalid(format!("the map pack is damaged: {how}"))
}

fn too_large() -> Error {
    Error::invalid("the map is too large for one pack: cut out a smaller area")
}

pub(super) fn write(sections: &[(Tag, &[u8])]) -> Result<Vec<u8>> {
    let mut pack = [MAGIC.as_slice(), &VERSION.to_le_bytes()].concat();
    for (tag, body) in sections {
        if pack.len() + 8 + body.len() + blake3::OUT_LEN > MAX_BYTES {
            return Err(too_large());
        }
        pack.extend(tag);
        pack.extend((body.len() as u32).to_le_bytes());
        pack.extend(*body);
    }
    let checksum = blake3::hash(&pack);
    pack.extend(checksum.as_bytes());
    Ok(pack)
}

/// Every section, known or not, once the checksum holds.
pub(super) fn read(pack: &[u8]) -> Result<Vec<(Tag, &[u8])>> {
    let cut_short = || damaged("it is cut short");
    let rest = pack.strip_prefix(MAGIC).ok_or_else(|| Error::invalid("this is not a map pack"))?;
    if pack.len() > MAX_BYTES {
        return Err(too_large());
    }
    let (version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    let version = u16::from_le_bytes(*version);
    if version > VERSION {
        return Err(Error::invalid(format!("the map pack has format {version}, which needs a newer release of Aqala")));
    }
    let (mut rest, checksum) = rest.split_last_chunk::<{ blake3::OUT_LEN }>().ok_or_else(cut_short)?;
    if blake3::hash(&pack[..pack.len() - blake3::OUT_LEN]) != *checksum {
        return Err(damaged("its checksum does not match, so it was cut short or altered"));
    }
    let mut sections: Vec<(Tag, &[u8])> = Vec::new();
    while !rest.is_empty() {
        let (tag, after) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let (length, after) = after.split_first_chunk().ok_or_else(cut_short)?;
        let (body, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize).ok_or_else(cut_short)?;
        if sections.len() == MAX_SECTIONS || sections.iter().any(|(seen, _)| seen == tag) {
            return Err(damaged("it repeats a section or has too many"));
        }
        sections.push((*tag, body));
        rest = after;
    }
    Ok(sections)
}

/// A pack's sections without compression or checksum, which a fuzzer could not get past. The drawing is an index of
/// tiles, and stays as it is.
#[cfg(any(test, fuzzing))]
pub(crate) fn unpacked_sections(pack: &[u8]) -> Result<Vec<u8>> {
    let unpacked =
        |(tag, body): (Tag, &[u8])| Ok((tag, if tag == DRAWING { body.to_vec() } else { decompress_bytes(body)? }));
    let sections: Vec<_> = read(pack)?.into_iter().map(unpacked).collect::<Result<_>>()?;
    postcard::to_stdvec(&sections).map_err(Error::internal)
}

#[cfg(any(test, fuzzing))]
pub(crate) fn reassemble_pack(unpacked: &[u8]) -> Result<Vec<u8>> {
    let mut sections: Vec<(Tag, Vec<u8>)> = postcard::from_bytes(unpacked).map_err(Error::invalid)?;
    for (_, body) in sections.iter_mut().filter(|(tag, _)| *tag != DRAWING) {
        *body = zstd::bulk::compress(body, -9).map_err(Error::internal)?;
    }
    write(&sections.iter().map(|(tag, body)| (*tag, body.as_slice())).collect::<Vec<_>>())
}

pub(crate) fn compress(value: &impl Serialize) -> Result<Vec<u8>> {
    compress_bytes(&postcard::to_stdvec(value).map_err(Error::internal)?)
}

pub(super) fn compress_bytes(plain: &[u8]) -> Result<Vec<u8>> {
    if plain.len() > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    let mut packed = zstd::bulk::compress(plain, 12).map_err(Error::internal)?;
    // A very regular map, such as a perfect grid, is padded to stay within the limit.
    if let Some(padding) = plain.len().div_ceil(MAX_SWELLING).checked_sub(packed.len()) {
        packed.extend([SKIPPABLE_FRAME, padding as u32].map(u32::to_le_bytes).as_flattened());
        packed.resize(packed.len() + padding, 0);
    }
    Ok(packed)
}

/// Bytes after the value are ignored, which lets a later release append fields.
pub(crate) fn decompress<T: DeserializeOwned>(packed: &[u8]) -> Result<T> {
    postcard::from_bytes(&decompress_bytes(packed)?).map_err(|_| damaged("a section is malformed"))
}

pub(super) fn decompress_bytes(packed: &[u8]) -> Result<Vec<u8>> {
    let limit = packed.len().saturating_mul(MAX_SWELLING).min(MAX_UNPACKED_BYTES);
    let mut plain = Vec::new();
    zstd::Decoder::with_buffer(packed)
        .and_then(|mut decoder| {
            decoder.window_log_max(MAX_WINDOW_LOG)?;
            decoder.take(limit as u64 + 1).read_to_end(&mut plain)
        })
        .map_err(|_| damaged("a section does not decompress"))?;
    if plain.len() > limit {
        return Err(damaged("a section is implausibly large"));
    }
    Ok(plain)
}

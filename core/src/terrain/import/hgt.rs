//! SRTM tiles: a square degree of big-endian heights in rows from the north, placed only by the file's name.

use std::io::Read;

use super::{Projection, Source};
use crate::terrain::elevation::PLAUSIBLE_METRES;
use crate::{Error, Result};

/// Samples along a side, at three seconds of arc and at one.
const SIDES: [usize; 2] = [1201, 3601];

pub(super) fn read(file: impl Read, name: &str) -> Result<Source> {
    let mut bytes = Vec::new();
    let longest = 2 * SIDES[1] * SIDES[1];
    file.take(longest as u64 + 1).read_to_end(&mut bytes).map_err(|cause| Error::invalid(format!("{cause}")))?;
    let side = SIDES.into_iter().find(|side| 2 * side * side == bytes.len()).ok_or_else(|| {
        Error::invalid("it is neither a GeoTIFF nor a whole SRTM tile of 1201 by 1201 or 3601 by 3601 heights")
    })?;
    let (south, west) = corner(name)
        .ok_or_else(|| Error::invalid("an SRTM tile's name must give its south-west corner, as N37E054.hgt does"))?;
    // A void is -32768, which is no plausible height.
    let height = |pair: &[u8; 2]| Some(f32::from(i16::from_be_bytes(*pair))).filter(|h| PLAUSIBLE_METRES.contains(h));
    let step = 1.0 / (side - 1) as f64;
    Ok(Source {
        projection: Projection::Degrees,
        first: [west, south + 1.0],
        steps: [step, -step],
        size: [side; 2],
        heights: bytes.as_chunks().0.iter().map(|pair| height(pair).unwrap_or(f32::NAN)).collect(),
    })
}

/// Finds `N37E054` anywhere in a name, in either case.
fn corner(name: &str) -> Option<(f64, f64)> {
    let degrees = |text: &[u8], [plus, minus]: [u8; 2], limit: f64| {
        let number = text[1..].iter().try_fold(0, |sum, &digit| Some(sum * 10 + char::from(digit).to_digit(10)?))?;
        let sign = [(plus, 1.0), (minus, -1.0)].into_iter().find(|(letter, _)| *letter == text[0])?.1;
        Some(sign * f64::from(number)).filter(|degrees| (-limit..limit).contains(degrees))
    };
    let name = name.to_ascii_uppercase();
    name.as_bytes()
        .windows(7)
        .find_map(|at| Some((degrees(&at[..3], *b"NS", 90.0)?, degrees(&at[3..], *b"EW", 180.0)?)))
}

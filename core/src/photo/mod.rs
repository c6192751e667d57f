//! Photos made fit to send over a poor link: upright, small, and with nothing in them but the picture.

mod decode;
#[cfg(test)]
mod tests;

use image::DynamicImage;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;

use crate::error::contain;
use crate::{Error, Result};

/// A photo is at most 250 KB once it is stored, which adds a salt and a header.
const PHOTO: Budget = Budget { longest_side: 1600, bytes: 250_000 - 64 };
/// About two seconds on 2G.
const THUMBNAIL: Budget = Budget { longest_side: 256, bytes: 10_000 };

/// Below this quality fewer pixels look better than coarser ones; above the highest, only the size grows.
const LOWEST_QUALITY: u8 = 55;
const HIGHEST_QUALITY: u8 = 90;

struct Budget {
    longest_side: u32,
    bytes: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct PreparedPhoto {
    pub jpeg: Vec<u8>,
    /// A JPEG too, at most 256 pixels on its longer side.
    pub thumbnail: Vec<u8>,
    /// The size of `jpeg` in pixels.
    pub width: i32,
    pub height: i32,
}

/// Turns a JPEG, PNG or WebP into an upright JPEG of at most 250 KB and a thumbnail. Only pixels are carried over,
/// so neither holds a position, a time or the camera's name.
pub fn prepare(bytes: &[u8]) -> Result<PreparedPhoto> {
    let (stored, orientation) = contain("the photo", || decode::opaque_pixels(bytes))?;
    // Turning copies the picture, so it comes after shrinking.
    let mut picture = shrunk(&stored, PHOTO.longest_side);
    drop(stored);
    picture.apply_orientation(orientation);

    let (jpeg, (width, height)) = fitted(&picture, &PHOTO)?;
    let (thumbnail, _) = fitted(&picture, &THUMBNAIL)?;
    Ok(PreparedPhoto { jpeg, thumbnail, width: width as i32, height: height as i32 })
}

/// The JPEG within the budget that has the most pixels at a decent quality, then the best quality at that size.
fn fitted(picture: &DynamicImage, budget: &Budget) -> Result<(Vec<u8>, (u32, u32))> {
    let mut side = budget.longest_side.min(picture.width().max(picture.height()));
    loop {
        let scaled = shrunk(picture, side);
        let mut best = encoded(&scaled, LOWEST_QUALITY)?;
        if best.len() > budget.bytes {
            // Bytes follow the area, roughly.
            side = (f64::from(side) * (budget.bytes as f64 / best.len() as f64).sqrt() * 0.97) as u32;
            continue;
        }
        let (mut fits, mut too_good) = (LOWEST_QUALITY, HIGHEST_QUALITY + 1);
        while too_good - fits > 1 {
            let quality = fits.midpoint(too_good);
            match encoded(&scaled, quality)? {
                jpeg if jpeg.len() <= budget.bytes => (fits, best) = (quality, jpeg),
                _ => too_good = quality,
            }
        }
        return Ok((best, (scaled.width(), scaled.height())));
    }
}

/// The picture in 8-bit RGB, never enlarged.
fn shrunk(picture: &DynamicImage, longest_side: u32) -> DynamicImage {
    let factor = f64::from(picture.width().max(picture.height())) / f64::from(longest_side);
    let [width, height] = [picture.width(), picture.height()].map(|side| (f64::from(side) / factor).round().max(1.0));
    let pixels = if factor <= 1.0 {
        picture.to_rgb8()
    } else if factor < 2.0 {
        picture.resize_exact(width as u32, height as u32, FilterType::CatmullRom).into_rgb8()
    } else {
        // Plain averaging is as sharp at this ratio, and needs no floating-point copy of a large picture.
        picture.thumbnail_exact(width as u32, height as u32).into_rgb8()
    };
    pixels.into()
}

fn encoded(picture: &DynamicImage, quality: u8) -> Result<Vec<u8>> {
    let mut jpeg = Vec::new();
    picture.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, quality)).map_err(Error::internal)?;
    Ok(jpeg)
}

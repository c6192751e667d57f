//! From an untrusted file to pixels, in bounded memory.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::{Error, Result};

const MAX_FILE_BYTES: usize = 100_000_000;
/// What decoding may take. It admits the 64-megapixel JPEGs of phone cameras.
const MAX_WORKING_BYTES: u64 = 256 << 20;

/// The picture as it is stored, with any transparency laid on white, and how to turn it upright.
pub(super) fn opaque_pixels(bytes: &[u8]) -> Result<(DynamicImage, Orientation)> {
    let format = format_of(bytes)?;
    let progressive = format == ImageFormat::Jpeg && jpeg_is_progressive(bytes)?;
    if format == ImageFormat::WebP && !riff_is_whole(bytes) {
        return Err(cut_short());
    }

    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_WORKING_BYTES);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(explained)?;

    // A progressive JPEG is held as 16-bit coefficients too; the others need up to one more copy.
    let copies = match format {
        ImageFormat::Jpeg if progressive => 3,
        ImageFormat::Jpeg => 1,
        _ => 2,
    };
    let (width, height) = decoder.dimensions();
    let bytes_per_pixel = u64::from(decoder.color_type().bytes_per_pixel().max(3)) * copies;
    if (u64::from(width) * u64::from(height)).saturating_mul(bytes_per_pixel) > MAX_WORKING_BYTES {
        let most = MAX_WORKING_BYTES / bytes_per_pixel / 1_000_000;
        return Err(Error::invalid(format!(
            "the photo is too large at {width} by {height} pixels: scale it to at most {most} megapixels"
        )));
    }
    if width == 0 || height == 0 {
        return Err(Error::invalid("the photo is damaged: it has no pixels"));
    }

    // A good picture is worth more than its unreadable metadata.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let picture = DynamicImage::from_decoder(decoder).map_err(explained)?;
    Ok((if picture.color().has_alpha() { on_white(picture) } else { picture }, orientation))
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat> {
    if bytes.is_empty() {
        return Err(Error::invalid("the photo is an empty file"));
    }
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::invalid(format!("the photo is too large: at most {} MB", MAX_FILE_BYTES / 1_000_000)));
    }
    if let Some(name) = heif_name(bytes) {
        return Err(Error::invalid(format!("{name} photos cannot be read: convert this one to JPEG")));
    }
    match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Jpeg | ImageFormat::Png | ImageFormat::WebP)) => Ok(format),
        _ => Err(Error::invalid("the photo is not a JPEG, PNG or WebP image: convert it to one of these")),
    }
}

/// HEIC and AVIF share their container with video; the brands in its first box tell them apart.
fn heif_name(bytes: &[u8]) -> Option<&'static str> {
    let (length, rest) = bytes.split_first_chunk()?;
    let brands = rest.strip_prefix(b"ftyp")?.chunks_exact(4).take((u32::from_be_bytes(*length) as usize / 4).min(32));
    let has = |wanted: &[&[u8]]| brands.clone().any(|brand| wanted.contains(&brand));
    if has(&[b"avif", b"avis"]) {
        Some("AVIF")
    } else {
        has(&[b"heic", b"heix", b"hevc", b"mif1", b"msf1"]).then_some("HEIC")
    }
}

/// Walks a JPEG's segments to its end marker, because the decoder would silently paint a missing part grey.
/// Skipping by length passes over the embedded preview, which has an end marker of its own.
fn jpeg_is_progressive(mut rest: &[u8]) -> Result<bool> {
    let mut progressive = false;
    loop {
        rest = match rest {
            [] => return Err(cut_short()),
            [0xff, 0xd9, ..] => return Ok(progressive),
            [0xff, marker @ (0xc0..=0xcf | 0xda..=0xfe), high, low, ..] => {
                progressive |= *marker == 0xc2;
                rest.get(2 + usize::from(u16::from_be_bytes([*high, *low]))..).unwrap_or_default()
            }
            [_, after @ ..] => after,
        };
    }
}

fn riff_is_whole(bytes: &[u8]) -> bool {
    let declared = bytes.get(4..).and_then(<[u8]>::first_chunk).map(|length| u32::from_le_bytes(*length));
    declared.is_some_and(|length| u64::from(length) + 8 <= bytes.len() as u64)
}

/// Done before scaling, or the colours that hide under transparent pixels would bleed into their neighbours.
fn on_white(picture: DynamicImage) -> DynamicImage {
    let mut pixels = picture.into_rgba8();
    for [red, green, blue, alpha] in pixels.as_chunks_mut().0 {
        for channel in [red, green, blue] {
            *channel = 255 - ((u32::from(255 - *channel) * u32::from(*alpha) + 127) / 255) as u8;
        }
        *alpha = 255;
    }
    pixels.into()
}

fn cut_short() -> Error {
    Error::invalid("the photo is damaged: the file ends too early")
}

fn explained(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => Error::invalid("the photo is too large: scale it down"),
        ImageError::Unsupported(_) => Error::invalid("the photo uses a rare encoding: convert it to a plain JPEG"),
        ImageError::IoError(_) => cut_short(),
        _ => Error::invalid("the photo is damaged"),
    }
}

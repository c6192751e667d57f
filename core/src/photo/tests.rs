use std::io::Cursor;

use image::{ImageBuffer, ImageEncoder, ImageFormat, Rgb, RgbImage, Rgba};
use proptest::prelude::*;

use super::*;
use crate::testing::{sample, seeded};

const RED: [u8; 3] = [220, 30, 30];
const GREEN: [u8; 3] = [30, 200, 30];
const BLUE: [u8; 3] = [30, 30, 220];
const WHITE: [u8; 3] = [255; 3];

/// Four colours in reading order.
fn quarters(width: u32, height: u32, colours: [[u8; 3]; 4]) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| Rgb(colours[(2 * (2 * y / height) + 2 * x / width) as usize]))
}

fn assert_quarters(jpeg: &[u8], colours: [[u8; 3]; 4]) {
    let picture = pixels(jpeg);
    for ((x, y), colour) in [(1, 1), (3, 1), (1, 3), (3, 3)].into_iter().zip(colours) {
        let seen = picture.get_pixel(picture.width() * x / 4, picture.height() * y / 4).0;
        assert!(seen.iter().zip(colour).all(|(a, b)| a.abs_diff(b) < 8), "{seen:?} is not {colour:?}");
    }
}

fn noise(width: u32, height: u32) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(1);
    RgbImage::from_fn(width, height, |_, _| Rgb([(); 3].map(|()| if random.bool() { 255 } else { 0 })))
}

fn file(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn pixels(jpeg: &[u8]) -> RgbImage {
    image::load_from_memory_with_format(jpeg, ImageFormat::Jpeg).unwrap().into_rgb8()
}

fn with_orientation(picture: &RgbImage, orientation: u8, mut encoder: impl ImageEncoder) {
    let exif = [b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0".as_slice(), &[orientation], &[0; 6]].concat();
    encoder.set_exif_metadata(exif).unwrap();
    picture.write_with_encoder(encoder).unwrap();
}

/// The markers of the segments before the pixels that are neither tables, the frame nor the bare JFIF header.
fn metadata_segments(jpeg: &[u8]) -> Vec<u8> {
    let (mut at, mut found) = (2, Vec::new());
    while jpeg[at + 1] != 0xda {
        found.extend(Some(jpeg[at + 1]).filter(|&marker| marker > 0xe0));
        at += 2 + usize::from(u16::from_be_bytes([jpeg[at + 2], jpeg[at + 3]]));
    }
    found
}

fn refusal(bytes: &[u8]) -> String {
    prepare(bytes).map(|photo| photo.width).unwrap_err().to_string()
}

#[test]
fn all_eight_orientations_come_out_upright_and_bare() {
    let [a, b, c, d] = [RED, GREEN, BLUE, WHITE];
    // How a camera stores the upright [a, b, c, d] under each EXIF orientation.
    let stored = [
        [a, b, c, d],
        [b, a, d, c],
        [d, c, b, a],
        [c, d, a, b],
        [a, c, b, d],
        [b, d, a, c],
        [d, b, c, a],
        [c, a, d, b],
    ];
    for (orientation, colours) in (1..).zip(stored) {
        let picture = if orientation <= 4 { quarters(96, 64, colours) } else { quarters(64, 96, colours) };
        let [mut jpeg, mut png, mut webp] = [const { Vec::new() }; 3];
        with_orientation(&picture, orientation, JpegEncoder::new_with_quality(&mut jpeg, 95));
        with_orientation(&picture, orientation, image::codecs::png::PngEncoder::new(&mut png));
        with_orientation(&picture, orientation, image::codecs::webp::WebPEncoder::new_lossless(&mut webp));
        assert_eq!(metadata_segments(&jpeg), [0xe1]);
        for original in [jpeg, png, webp] {
            let photo = prepare(&original).unwrap();
            assert_eq!((photo.width, photo.height), (96, 64));
            for output in [&photo.jpeg, &photo.thumbnail] {
                assert_quarters(output, [a, b, c, d]);
                assert_eq!(metadata_segments(output), [0; 0]);
            }
        }
    }
}

#[test]
fn pure_noise_fits_and_uses_its_budget() {
    let photo = prepare(&file(noise(1500, 1100), ImageFormat::Png)).unwrap();
    assert!((220_000..=249_936).contains(&photo.jpeg.len()), "{}", photo.jpeg.len());
    assert!(photo.thumbnail.len() <= 10_000);
    assert_eq!(pixels(&photo.jpeg).dimensions(), (photo.width as u32, photo.height as u32));
}

#[test]
fn transparency_lies_on_white_at_sixteen_bits_too() {
    let picture = ImageBuffer::from_fn(64, 64, |x, y| match (x < 32, y < 32) {
        (true, true) => Rgba([0, 0, 0, 0]),
        (false, true) => Rgba([0, 0, 0, 0x8000]),
        (true, false) => Rgba([0, 0, 0, u16::MAX]),
        (false, false) => Rgba([u16::MAX, 0, 0, u16::MAX]),
    });
    assert_quarters(&prepare(&file(picture, ImageFormat::Png)).unwrap().jpeg, [WHITE, [127; 3], [0; 3], [255, 0, 0]]);
}

#[test]
fn odd_shapes_keep_a_pixel_on_each_side() {
    for (size, expected) in [((1, 1), (1, 1)), ((70_000, 1), (1600, 1)), ((2, 3000), (1, 1600))] {
        let photo = prepare(&file(RgbImage::new(size.0, size.1), ImageFormat::Png)).unwrap();
        assert_eq!((photo.width, photo.height), expected);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    assert!(refusal(b"").contains("empty"));
    assert!(refusal(b"GIF89a").contains("not a JPEG, PNG or WebP"));
    assert!(refusal(b"\0\0\0\x14ftypisom\0\0\0\0mp41").contains("not a JPEG, PNG or WebP"));
    assert_eq!(refusal(b"\0\0\0\x14ftypheic\0\0\0\0mif1"), "HEIC photos cannot be read: convert this one to JPEG");
    assert!(refusal(b"\0\0\0\x14ftypmif1\0\0\0\0avif").starts_with("AVIF"));
}

#[test]
fn a_file_cut_short_is_refused_and_one_with_a_trailer_is_not() {
    for format in [ImageFormat::Jpeg, ImageFormat::Png, ImageFormat::WebP] {
        let whole = file(noise(64, 64), format);
        for kept in [20, whole.len() / 2, whole.len() - 30] {
            assert!(refusal(&whole[..kept]).contains("damaged"), "{format:?} cut at {kept}");
        }
        // Motion photos carry a video after the picture.
        assert_eq!(prepare(&[&whole[..], b"\0\0\0\x18ftypmp42"].concat()), Ok(prepare(&whole).unwrap()));
    }
}

#[test]
fn a_small_file_that_claims_a_huge_picture_is_refused_before_decoding() {
    let mut jpeg = file(noise(8, 8), ImageFormat::Jpeg);
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..frame + 9].fill(0xff);
    assert!(refusal(&jpeg).contains("too large at 65535 by 65535 pixels"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_gives_a_photo_or_names_the_photo(kind in 0..3usize, at: prop::sample::Index, byte: u8) {
        let mut bytes = file(noise(16, 16), [ImageFormat::Jpeg, ImageFormat::Png, ImageFormat::WebP][kind]);
        *at.get_mut(&mut bytes) = byte;
        match prepare(&bytes) {
            Ok(photo) => prop_assert_eq!(pixels(&photo.jpeg).width() as i32, photo.width),
            Err(error) => prop_assert!(error.to_string().starts_with("the photo"), "{}", error),
        }
    }
}

fn sample_photo(name: &str) -> Vec<u8> {
    std::fs::read(sample(&format!("photos/{name}"))).unwrap()
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn the_eight_sample_orientations_agree() {
    let seen = |number| {
        let photo = prepare(&sample_photo(&format!("Landscape_{number}.jpg"))).unwrap();
        assert!(photo.width > photo.height);
        DynamicImage::from(pixels(&photo.jpeg)).thumbnail_exact(48, 32).into_bytes()
    };
    let upright = seen(1);
    for number in 2..=8 {
        let difference: usize = upright.iter().zip(seen(number)).map(|(a, b)| usize::from(a.abs_diff(b))).sum();
        assert!(difference < 4 * upright.len(), "orientation {number} differs by {difference}");
    }
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn real_photos_fit_and_lose_their_position() {
    assert!(metadata_segments(&sample_photo("HMD_Nokia_8.3_5G.jpg")).contains(&0xe1));
    for name in ["HMD_Nokia_8.3_5G.jpg", "pil_sample_cmyk.jpg", "progressive.jpg", "flower.webp", "transparent.png"] {
        let photo = prepare(&sample_photo(name)).unwrap();
        assert!(photo.jpeg.len() <= 249_936 && photo.thumbnail.len() <= 10_000, "{name}");
        assert_eq!([metadata_segments(&photo.jpeg), metadata_segments(&photo.thumbnail)].concat(), [0; 0], "{name}");
    }
    assert!(refusal(&sample_photo("iphone_13_pro_max.HEIC")).starts_with("HEIC"));
}

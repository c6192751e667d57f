use std::io::Write;

use tempfile::TempDir;
use tiff::encoder::{Compression, TiffEncoder, colortype};
use tiff::tags::Tag;

use super::*;
use crate::map::{Map, generate_town, with_terrain};
use crate::terrain::add_elevation;
use crate::testing::sample;

/// On the border of two SRTM tiles.
const TOWN: Position = Position { lat: 37.0, lon: 54.46 };

fn pack_at(centre: Position) -> Vec<u8> {
    Map::pack_from_osm(generate_town(centre, 720.0, 1).as_bytes()).unwrap()
}

fn elevation(pack: Vec<u8>, files: &[PathBuf]) -> Elevation {
    Elevation::decode(Map::open(&add_elevation(pack, files).unwrap()).unwrap().terrain_bytes().unwrap()).unwrap()
}

fn height(elevation: &Elevation, lat: f64, lon: f64) -> f64 {
    elevation.at(Position { lat, lon }).unwrap().height
}

fn write(folder: &TempDir, name: &str, bytes: &[u8]) -> PathBuf {
    std::fs::write(folder.path().join(name), bytes).unwrap();
    folder.path().join(name)
}

/// From the height at each column and row, counted from the south-west.
fn tile(height: impl Fn(i16, i16) -> i16) -> Vec<u8> {
    let cells = (0..=1200).rev().flat_map(|row| (0..=1200).map(move |column| (column, row)));
    cells.flat_map(|(column, row)| height(column, row).to_be_bytes()).collect()
}

/// 300 pixels square, in strips of 7 rows, with -9999 for no data. Keys are pairs of an id and a value.
fn geotiff(corner: [f64; 2], pixel: f64, keys: &[[u16; 2]], height: impl Fn(f32, f32) -> f32) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap().with_compression(Compression::Lzw);
    let mut image = encoder.new_image::<colortype::Gray32Float>(300, 300).unwrap();
    image.rows_per_strip(7).unwrap();
    if !keys.is_empty() {
        let mut directory = vec![1, 1, 0, keys.len() as u16];
        directory.extend(keys.iter().flat_map(|&[id, value]| [id, 0, 1, value]));
        let tags = image.encoder();
        tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
        tags.write_tag(Tag::ModelPixelScaleTag, &[pixel, pixel, 0.0][..]).unwrap();
        tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner[0], corner[1], 0.0][..]).unwrap();
        tags.write_tag(Tag::GdalNodata, "-9999").unwrap();
    }
    let heights: Vec<_> = (0..90_000).map(|index| height((index % 300) as f32, (index / 300) as f32)).collect();
    image.write_data(&heights).unwrap();
    file.into_inner()
}

#[test]
fn two_tiles_join_without_a_seam_and_a_small_void_is_filled() {
    let folder = TempDir::new().unwrap();
    let is_void = |column, row| (550..554).contains(&column) && (10..14).contains(&row);
    let north = tile(|column, row| if is_void(column, row) { i16::MIN } else { column + 2 * row });
    let mut south = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    south.write_all(&tile(|column, row| column + 2 * (row - 1200))).unwrap();
    let files = [
        write(&folder, "N10E010.hgt", &north),
        write(&folder, "n37e054.SRTMGL3.hgt", &north),
        write(&folder, "N36E054.hgt.gz", &south.finish().unwrap()),
    ];
    let ground = elevation(pack_at(TOWN), &files);
    for (lat, expected) in [(36.98, 504.0), (36.9999, 551.76), (37.0, 552.0), (37.02, 600.0)] {
        assert!((height(&ground, lat, 54.46) - expected).abs() < 0.01, "{lat}");
    }
    assert!((height(&ground, 37.01, 54.46) - 576.0).abs() < 3.0);
    // A step of three seconds is 92.66 m northwards, and 74.00 m eastwards here.
    let [east, north] = ground.at(TOWN.moved(0.0, 40.0)).unwrap().rise;
    assert!((east * 74.0 - 1.0).abs() < 0.001 && (north * 92.66 - 2.0).abs() < 0.001);
    assert!(ground.at(TOWN.moved(90.0, 3_200.0)).is_some() && ground.at(TOWN.moved(90.0, 4_500.0)).is_none());
}

#[test]
fn tiles_are_placed_in_every_hemisphere_and_across_the_180th_meridian() {
    let folder = TempDir::new().unwrap();
    let files = [("S17E179.hgt", 0), ("S17W180.hgt", 1200)]
        .map(|(name, base)| write(&folder, name, &tile(|column, _| base + column)));
    let ground = elevation(pack_at(Position { lat: -16.8, lon: 180.0 }), &files);
    assert_eq!([179.99, -179.99].map(|lon| height(&ground, -16.8, lon).round()), [1188.0, 1212.0]);
}

#[test]
fn geotiff_pixels_are_areas_or_points_and_heights_metres_or_feet() {
    let folder = TempDir::new().unwrap();
    let at_town = |key| {
        let file = geotiff([54.3, 37.15], 0.001, &[[1024, 2], key], |column, row| 10.0 * column + row);
        height(&elevation(pack_at(TOWN), &[write(&folder, "a.tif", &file)]), TOWN.lat, TOWN.lon)
    };
    for (key, expected) in [([1025, 1], 1744.5), ([1025, 2], 1750.0), ([4099, 9002], 531.72)] {
        assert!((at_town(key) - expected).abs() < 0.15, "{key:?}");
    }
}

#[test]
fn a_later_file_fills_what_a_projected_one_lacks() {
    let folder = TempDir::new().unwrap();
    // PROJ puts 37.01 N, 54.46 E at 274,009.8 E, 4,098,998.2 N in zone 40.
    let keys = [[1024, 1], [1025, 2], [3072, 32640]];
    let survey = geotiff([271_000.0, 4_102_000.0], 20.0, &keys, |x, y| if x > 200.0 { -9999.0 } else { x + 2.0 * y });
    let files = [write(&folder, "a.tif", &survey), write(&folder, "N37E054.hgt", &tile(|_, _| 7))];
    let ground = elevation(pack_at(TOWN), &files);
    assert!((height(&ground, 37.01, 54.46) - (150.49 + 2.0 * 150.09)).abs() < 0.2);
    assert_eq!(height(&ground, 37.01, 54.48), 7.0);
}

#[test]
fn projections_agree_with_proj() {
    let porto_alegre = Position { lat: -30.03, lon: -51.21 };
    for (code, expected) in [(32722, [479_752.06, 6_677_871.83]), (3857, [-5_700_671.12, -3_507_406.65])] {
        let [x, y] = Projection::from_epsg(code).unwrap().project(porto_alegre, 0.0);
        assert!((x - expected[0]).hypot(y - expected[1]) < 0.1, "{code}: {x} {y}");
    }
}

#[test]
fn files_that_cannot_be_used_are_refused_with_their_cause() {
    let (folder, pack, flat) = (TempDir::new().unwrap(), pack_at(TOWN), tile(|_, _| 5));
    let tiff = |pixel, keys: &[[u16; 2]]| geotiff([54.3, 37.15], pixel, keys, |column, row| column * row % 977.0);
    let good = tiff(0.001, &[[1024, 2]]);
    let cases = [
        ("hills.hgt", flat.clone(), "south-west corner"),
        ("N37E054.hgt", flat[..2_000_000].to_vec(), "whole SRTM tile"),
        ("N37E054.hgt", Vec::new(), "whole SRTM tile"),
        ("N37E054.hgt", tile(|_, _| i16::MIN), "no elevation file has heights"),
        ("N49E011.hgt", flat, "which lies between 36.99"),
        ("N37E054.hgt.zip", b"PK\x03\x04".to_vec(), "unpack it first"),
        ("a.tif", tiff(0.001, &[]), "plain TIFF"),
        ("a.tif", tiff(0.0, &[[1024, 2]]), "pixel size"),
        ("a.tif", tiff(30.0, &[[1024, 1], [3072, 2154]]), "code 2154"),
        ("a.tif", good[..good.len() / 2].to_vec(), "damaged"),
    ];
    let refusal = |files: &[PathBuf]| add_elevation(pack.clone(), files).unwrap_err().to_string();
    for (name, bytes, cause) in cases {
        let reason = refusal(&[write(&folder, name, &bytes)]);
        assert!(reason.contains(cause), "{cause}: {reason}");
    }
    assert!(refusal(&[]).contains("at least one") && refusal(&[folder.path().join("gone.tif")]).contains("gone.tif"));
}

#[test]
fn a_newer_or_damaged_section_is_refused_when_the_pack_is_opened() {
    let pack = pack_at(TOWN);
    let refusal = |section: &[u8]| Map::open(&with_terrain(&pack, section).unwrap()).unwrap_err().to_string();
    assert!(refusal(&[2]).contains("format 2, which needs a newer release"));
    let lattice = Lattice { south: 0.0, west: 0.0, step: f64::NAN, columns: 1, rows: 1 };
    assert!(refusal(&Elevation::new(lattice, &[1.0]).encode().unwrap()).contains("elevation is malformed"));
    assert!(refusal(&[]).contains("damaged") && refusal(&[1, 2, 3]).contains("damaged"));
}

#[test]
fn a_section_of_format_1_still_opens() {
    let ground = Elevation::decode(&data_encoding::HEXLOWER.decode(FORMAT_1.as_bytes()).unwrap()).unwrap();
    assert_eq!(height(&ground, 37.25, 54.75), 22.625);
}

/// Heights of 10, 20, 30.5 and 40.5 m at the corners of the square degree north-east of 37 N, 54 E.
const FORMAT_1: &str = "0128b52ffd202529010000000000008042400000000000004b40000000000000f03f02020000803e04f21f509d1f00";

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn real_files_give_the_heights_that_other_readers_find() {
    let tiles = ["elevation/N49E011.hgt", "elevation/N50E011.hgt"].map(sample);
    let hills = elevation(pack_at(Position { lat: 50.0, lon: 11.55 }), &tiles);
    assert_eq!([(50.0, 11.55), (49.98, 11.56)].map(|(lat, lon)| height(&hills, lat, lon).round()), [411.0, 402.0]);
    let (lat, lon) = (-30.053_333, -51.199_167);
    let city = elevation(pack_at(Position { lat, lon }), &[sample("elevation/porto-alegre.tif")]);
    assert_eq!(height(&city, lat, lon).round(), 16.0);
}

//! Reading OpenStreetMap files.

use std::io::Write;

use super::*;
use crate::Error;
use crate::testing::sample;

fn refusal(bytes: &[u8]) -> String {
    match Map::pack_from_osm(bytes) {
        Err(Error::Invalid { reason }) => reason,
        other => panic!("expected a refusal, got {:?}", other.map(|pack| pack.len())),
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_wrapping_and_order_of_the_same_elements_gives_the_same_pack() {
    let (xml, pack) = (town(), pack_of(&town()));
    let (head, tail) = xml.as_bytes().split_at(xml.len() / 2);
    let mut lines: Vec<&str> = xml.lines().collect();
    let last = lines.len() - 1;
    lines[2..last].reverse();
    for (name, bytes) in [
        ("gzip", gzip(xml.as_bytes())),
        ("gzip in two members", [gzip(head), gzip(tail)].concat()),
        ("bzip2 in two streams", [bzip2(head), bzip2(tail)].concat()),
        ("a byte-order mark", format!("\u{feff}{xml}").into_bytes()),
        ("ways first, with Windows line ends", lines.join("\r\n").into_bytes()),
        ("a pack", pack.clone()),
    ] {
        assert!(Map::pack_from_osm(&bytes).unwrap() == pack, "{name}");
    }
}

#[test]
fn names_survive_other_text_encodings() {
    let xml = on_nine_nodes(&way(1, &[1, 2], &[STREET, ("name", "Rue Émile")]));
    let declared = |encoding: &str| format!("<?xml version='1.0' encoding='{encoding}'?>{xml}");
    let utf16: Vec<u8> = format!("\u{feff}{}", declared("UTF-8")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for bytes in [utf16, latin(&declared("ISO-8859-1"))] {
        assert_eq!(Map::pack_from_osm(&bytes).unwrap(), pack_of(&xml));
    }
    assert!(refusal(&latin(&xml)).contains("damaged"));
}

#[test]
fn damaged_and_foreign_files_are_refused_by_cause() {
    let xml = town();
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let mut bad_sum = gzip(xml.as_bytes());
    let sum = bad_sum.len() - 6;
    bad_sum[sum] ^= 1;
    for (bytes, cause) in [
        (Vec::new(), "empty"),
        (b"lat,lon\n1,2\n".to_vec(), "not a map"),
        (b"<html><body>Too many requests</body></html>".to_vec(), "not a map"),
        (b"PK\x03\x04".to_vec(), "zip"),
        (xml.replace("</osm>", "").into_bytes(), "ends before"),
        (half(xml.clone().into_bytes()), "cut short"),
        (half(gzip(xml.as_bytes())), "cut short"),
        (half(bzip2(xml.as_bytes())), "cut short"),
        (bad_sum, "damaged"),
        (on_nine_nodes("").into_bytes(), "no streets"),
        (on_nine_nodes("<node id='10' lat='91' lon='0'/>").into_bytes(), "latitude"),
        (on_nine_nodes("<node id='10' lat='north' lon='0'/>").into_bytes(), "no valid position"),
        (on_nine_nodes("<remark>runtime error: Query timed out</remark>").into_bytes(), "gave up"),
    ] {
        assert!(refusal(&bytes).contains(cause), "{cause}: {}", refusal(&bytes));
    }
    let absent = tempfile::tempdir().unwrap().path().join("absent.osm");
    assert!(matches!(Map::build_pack(&absent), Err(Error::NotFound { .. })));
}

#[test]
fn a_clipped_street_is_not_joined_across_its_gap() {
    let summary = Map::open(&pack_of(&on_nine_nodes(&way(1, &[1, 2, 77, 8, 9, 78], &[STREET])))).unwrap().summary();
    assert_eq!((summary.nodes, summary.edges), (4, 2));
}

#[test]
fn what_an_editor_deleted_is_left_out() {
    let deleted = way(2, &[7, 8], &[STREET]).replace("<way ", "<way action='delete' ");
    let xml = on_nine_nodes(&(way(1, &[1, 2], &[STREET]) + &deleted));
    assert_eq!(Map::open(&pack_of(&xml)).unwrap().summary().edges, 1);
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn real_extracts_are_read_in_each_encoding() {
    for (file, inside, least_edges) in [
        ("west-oakland.osm.bz2", "37.807,-122.302", 30),
        ("north-bayreuth.osm.gz", "50.01,11.55", 2_000),
        ("porto-alegre.osm.pbf", "-30.03,-51.21", 15_000),
    ] {
        let summary = Map::open(&Map::build_pack(&sample(&format!("osm/{file}"))).unwrap()).unwrap().summary();
        assert!(
            summary.edges >= least_edges && summary.bounds.contains(inside.parse().unwrap()),
            "{file}: {summary:?}"
        );
    }
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn a_pbf_that_is_cut_or_altered_is_refused() {
    let whole = std::fs::read(sample("osm/porto-alegre.osm.pbf")).unwrap();
    for length in [20, 300, whole.len() / 2, whole.len() - 1] {
        assert!(refusal(&whole[..length]).contains("cut short"), "{length}");
        let mut altered = whole.clone();
        altered[length - 9] ^= 0x55;
        assert!(refusal(&altered).contains("damaged"), "{length}");
    }
}

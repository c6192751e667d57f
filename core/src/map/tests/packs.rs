//! The pack format.

use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::Language;
use crate::geo::{Bounds, Shape};
use crate::map::streets::StoredStreets;
use crate::map::{MapDetail, pack, with_terrain};
use crate::route::{Hazard, HazardKind, Mode, Router};

const EVERYWHERE: Bounds = Bounds { south: -90.0, west: -180.0, north: 90.0, east: 180.0 };

fn refusal(pack: &[u8]) -> String {
    Map::open(pack).unwrap_err().to_string()
}

fn with_section(original: &[u8], tag: pack::Tag, body: &[u8]) -> Vec<u8> {
    let mut sections = pack::read(original).unwrap();
    sections.retain(|section| section.0 != tag);
    sections.push((tag, body));
    pack::write(&sections).unwrap()
}

fn section(original: &[u8], tag: pack::Tag) -> &[u8] {
    pack::read(original).unwrap().into_iter().find(|section| section.0 == tag).unwrap().1
}

/// The file is a generated town as format 1 wrote it. It is never regenerated.
#[test]
fn a_pack_of_format_1_still_opens_routes_and_draws() {
    let map = Arc::new(Map::open(include_bytes!("town-format-1.pack")).unwrap());
    let hospital = map.search("hospital", None, 1).unwrap().remove(0);
    assert_eq!((hospital.name.as_str(), hospital.kind.as_str()), ("Acacia Hospital", "hospital"));
    let features = map.features(EVERYWHERE, MapDetail::Full).unwrap();
    assert_eq!(features.iter().filter(|feature| feature.kind == "building").count(), 120);
    let (from, to) = (CENTRE.moved(180.0, 340.0), CENTRE.moved(0.0, 200.0));
    let route = Router::new(Some(map)).route(from, to, Mode::Car, Language::English).unwrap();
    assert_eq!(route.steps[1].text, "At the roundabout, take the second exit onto Fishers Road");
}

#[test]
fn damage_and_newer_formats_are_refused_by_name() {
    let good = pack_of(&town());
    for index in (10..good.len()).step_by(97) {
        let mut altered = good.clone();
        altered[index] ^= 1;
        assert!(refusal(&altered).contains("checksum") && refusal(&good[..index]).contains("cut short"), "{index}");
    }
    let mut newer = good;
    newer[8] = 2;
    assert!(refusal(&newer).contains("format 2, which needs a newer release"));
    assert!(refusal(town().as_bytes()).contains("not a map pack"));
}

#[test]
fn unknown_sections_are_skipped_and_kept() {
    let later = with_section(&pack_of(&town()), *b"NEWS", b"from a later release");
    assert!(!Map::open(&later).unwrap().summary().has_terrain);
    let hilly = with_terrain(&with_terrain(&later, b"old").unwrap(), b"new").unwrap();
    assert_eq!(section(&hilly, pack::TERRAIN), b"new");
    assert_eq!(section(&hilly, *b"NEWS"), b"from a later release");
}

#[test]
fn a_small_pack_cannot_claim_much_memory() {
    let good = pack_of(&town());
    let bomb = zstd::bulk::compress(&vec![0; 8 << 20], 1).unwrap();
    assert!(refusal(&with_section(&good, pack::STREETS, &bomb)).contains("implausibly large"));
    let endless_list = pack::compress(&u64::MAX).unwrap();
    assert!(refusal(&with_section(&good, pack::STREETS, &endless_list)).contains("malformed"));

    // Sixty streets between each of many pairs of nodes: few bytes, and a great many turns.
    let mut tangle: StoredStreets = pack::decompress(section(&good, pack::STREETS)).unwrap();
    let edges = tangle.nodes.len() / 2 * 60;
    tangle.starts = (0..edges).map(|edge| if edge > 0 && edge % 60 == 0 { 2 } else { 0 }).collect();
    (tangle.ends, tangle.edge_ways, tangle.bend_counts) = (vec![1; edges], vec![0; edges], vec![0; edges]);
    assert!(refusal(&with_section(&good, pack::STREETS, &pack::compress(&tangle).unwrap())).contains("do not fit"));
}

#[test]
fn what_compresses_very_well_is_still_read_back() {
    assert_eq!(pack::decompress::<Vec<u8>>(&pack::compress(&vec![7u8; 100_000]).unwrap()).unwrap(), vec![7; 100_000]);
}

#[test]
fn nonsense_under_a_valid_checksum_is_refused_or_harmless() {
    let (good, mut rng) = (pack_of(&town()), Rng::with_seed(2019));
    let water = Shape::Circle { centre: CENTRE, radius: 150.0 };
    let hazards = [Hazard::new(crate::CaseId([1; 16]), HazardKind::Flood, Some(80), water, 0)];
    let (mut opened, mut refused) = (0, 0);
    for tag in [pack::STREETS, pack::STREETS, pack::PLACES, pack::DRAWING].repeat(300) {
        let is_compressed = tag != pack::DRAWING;
        let body = section(&good, tag);
        let mut body = if is_compressed { pack::decompress_bytes(body).unwrap() } else { body.to_vec() };
        for _ in 0..rng.usize(1..4) {
            let index = rng.usize(..body.len());
            body[index] = if rng.bool() { rng.u8(..) } else { rng.u8(..4) };
        }
        let body = if is_compressed { pack::compress_bytes(&body).unwrap() } else { body };
        let Ok(map) = Map::open(&with_section(&good, tag, &body)) else {
            refused += 1;
            continue;
        };
        opened += 1;
        let drawn = map.features(EVERYWHERE, MapDetail::Full).and(map.search("street", Some(CENTRE), 5));
        assert!(drawn.err().is_none_or(|error| error.to_string().contains("damaged")));
        let mut router = Router::new(Some(Arc::new(map)));
        router.set_hazards(&hazards);
        for mode in Mode::ALL.into_iter().filter(|_| tag == pack::STREETS) {
            router.prepare(mode);
            let [from, to] = [0, 1].map(|_| CENTRE.moved(rng.f64() * 360.0, rng.f64() * 400.0));
            let route = router.route(from, to, mode, Language::English);
            assert!(
                route.map_or_else(
                    |error| matches!(error, crate::Error::NoRoute { .. }),
                    |route| route.metres.is_finite()
                )
            );
        }
    }
    assert!(opened > 600 && refused > 100, "{opened} opened, {refused} refused");
}

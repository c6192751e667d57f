//! What is drawn and searched.

use std::collections::BTreeSet;

use super::*;
use crate::geo::Bounds;
use crate::map::{MapDetail, MapFeature, MapLayer};

fn drawn(map: &Map, detail: MapDetail) -> Vec<MapFeature> {
    map.features(Bounds { south: -60.0, west: -60.0, north: 60.0, east: 60.0 }, detail).unwrap()
}

#[test]
fn the_generated_town_repeats_and_has_what_a_demo_needs() {
    assert!(town() == town() && town() != generate_town(CENTRE, 720.0, 2));
    let features = drawn(&Map::open(&pack_of(&town())).unwrap(), MapDetail::Full);
    assert!(features.is_sorted_by_key(|feature| feature.layer));
    let kinds: BTreeSet<&str> = features.iter().map(|feature| feature.kind.as_str()).collect();
    assert!(
        kinds.is_superset(&["water", "river", "building", "primary", "path", "hospital", "town"].into()),
        "{kinds:?}"
    );
    assert!(features.iter().any(|feature| feature.bridge && feature.name.is_some()));
    assert!(
        features.iter().filter(|feature| feature.layer.is_area()).all(|area| area.points.first() == area.points.last())
    );
}

#[test]
fn a_view_holds_only_what_meets_it_at_its_detail() {
    let map = Map::open(&pack_of(&town())).unwrap();
    let buildings = |features: Vec<MapFeature>| features.iter().filter(|it| it.layer == MapLayer::Building).count();
    assert_eq!([MapDetail::Streets, MapDetail::Full].map(|detail| buildings(drawn(&map, detail))), [0, 120]);
    let (north, east) = (CENTRE.moved(0.0, 120.0).lat, CENTRE.moved(90.0, 120.0).lon);
    let one_block = Bounds { south: CENTRE.lat, west: CENTRE.lon, north, east };
    assert_eq!(buildings(map.features(one_block, MapDetail::Full).unwrap()), 4);
    assert!(map.features(Bounds { south: north + 1.0, ..one_block }, MapDetail::Full).is_err());
}

#[test]
fn a_lake_is_joined_from_its_shores_and_a_clipped_one_is_not_filled() {
    let lake = |shores: &str| {
        let members = "<member type='way' ref='2' role='outer'/><member type='way' ref='3' role='outer'/>";
        let tags = "<tag k='type' v='multipolygon'/><tag k='natural' v='water'/>";
        let xml = on_nine_nodes(&format!(
            "{}{shores}<relation id='1'>{members}{tags}</relation>",
            way(1, &[1, 2], &[STREET])
        ));
        let first = drawn(&Map::open(&pack_of(&xml)).unwrap(), MapDetail::Full).remove(0);
        (first.layer, first.points.len())
    };
    assert_eq!(lake(&(way(2, &[1, 3, 9], &[]) + &way(3, &[1, 7, 9], &[]))), (MapLayer::Water, 5));
    assert_eq!(lake(&way(2, &[1, 3, 9], &[])), (MapLayer::Waterway, 3));
}

#[test]
fn search_forgives_what_people_do_not_type() {
    let names = ["Rue de l’Église", "خیابان شهید بهشتی ۱۲", "Große Straße", "人民路"];
    let streets: String =
        (1..).zip(names).map(|(id, name)| way(id, &[id, id + 1], &[STREET, ("name", name)])).collect();
    let map = Map::open(&pack_of(&on_nine_nodes(&streets))).unwrap();
    for (typed, index) in [("EGLI rue", 0), ("بهشتي 12", 1), ("grosse str", 2), ("民路", 3)] {
        let found: Vec<String> = map.search(typed, None, 5).unwrap().into_iter().map(|place| place.name).collect();
        assert_eq!(found, [names[index]], "{typed}");
    }
    assert!(map.search(" ?", None, 5).unwrap().is_empty());
    assert!(map.search("rue", None, 0).is_err());
}

#[test]
fn amenities_are_found_by_kind_nearest_first() {
    let map = Map::open(&pack_of(&generate_town(CENTRE, 3000.0, 1))).unwrap();
    let found = map.search("fire station", Some(CENTRE), 3).unwrap();
    assert!(found.len() == 3 && found.iter().all(|place| place.kind == "fire_station"), "{found:?}");
    assert!(found.is_sorted_by_key(|place| CENTRE.metres_to(place.position)));
}

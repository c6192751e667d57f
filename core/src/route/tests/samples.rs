//! Real maps.

use std::sync::Arc;

use super::properties::{check_reach, check_search, random_hazards};
use crate::Language;
use crate::geo::Position;
use crate::map::Map;
use crate::route::{Mode, Router};
use crate::testing::sample;

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn lengths_agree_with_osrm() {
    let mut agreed = [Vec::new(), Vec::new()];
    for town in ["milan", "monrovia", "porto-alegre"] {
        let pack = Map::build_pack(&sample(&format!("osm/{town}.osm.pbf"))).unwrap();
        let router = Router::new(Some(Arc::new(Map::open(&pack).unwrap())));
        for row in csv::Reader::from_path(sample(&format!("routes/{town}.routes.csv"))).unwrap().deserialize() {
            let (mode, from_lat, from_lon, to_lat, to_lon, expected): (Mode, f64, f64, f64, f64, f64) = row.unwrap();
            let (from, to) = (Position { lat: from_lat, lon: from_lon }, Position { lat: to_lat, lon: to_lon });
            let metres = router.route(from, to, mode, Language::English).map_or(f64::INFINITY, |route| route.metres);
            agreed[mode as usize].push((metres / expected - 1.0).abs() <= [0.1, 0.2][mode as usize]);
        }
    }
    let [foot, car] = agreed.map(|all| all.iter().filter(|&&agrees| agrees).count() as f64 / all.len() as f64);
    println!("foot {foot:.3}, car {car:.3}");
    assert!(foot >= 0.85 && car >= 0.92, "foot {foot}, car {car}");
}

#[test]
#[cfg_attr(not(sample_data), ignore = "AQALA_DATA is not set")]
fn the_properties_hold_on_a_real_clipped_map() {
    let map = Arc::new(Map::open(&Map::build_pack(&sample("osm/porto-alegre.osm.pbf")).unwrap()).unwrap());
    let (area, mut rng) = (map.summary().bounds, fastrand::Rng::with_seed(7));
    let hazards = random_hazards(&mut rng, area, 400);
    check_search(&map, Mode::Car, &hazards, &mut rng);
    let mut router = Router::new(Some(map));
    router.set_hazards(&hazards);
    for mode in Mode::ALL.repeat(3) {
        router.prepare(mode);
        check_reach(&router, area, mode, &mut rng);
    }
}

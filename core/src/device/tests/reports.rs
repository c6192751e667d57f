use super::*;
use crate::Language;
use crate::map::{Map, generate_town};
use crate::route::{Basis, Mode};

#[test]
fn bad_reports_name_their_cause_and_change_nothing() {
    let world = World::new();
    let (reporter, photo) = (world.join(Role::Reporter), picture(1, 32));
    let before = digest(&reporter);
    refused(reporter.send_report(&flood(40, vec![photo.clone(); 3])), "at most two photos");
    refused(reporter.send_report(&flood(40, vec![photo, b"not a picture".to_vec()])), "photo");
    refused(reporter.send_report(&flood(-1, vec![])), "depth");
    refused(reporter.send_report(&ReportDraft { code: 99, ..flood(1, vec![]) }), "unknown report code 99");
    refused(reporter.send_report(&ReportDraft { code: 2, ..flood(11, vec![]) }), "severity");
    refused(world.join(Role::Victim).send_report(&flood(40, vec![])), "a victim may not");
    assert_eq!(digest(&reporter), before);
}

#[test]
fn victims_get_hazards_without_their_photos_and_no_recognition() {
    let world = World::new();
    let [reporter, rescuer, victim] = [Role::Reporter, Role::Rescuer, Role::Victim].map(|role| world.join(role));
    let hazard = reporter.send_report(&flood(40, vec![picture(1, 200), picture(2, 200)])).unwrap();
    reporter.send_report(&ReportDraft { code: MEDICAL, ..flood(8, vec![]) }).unwrap();
    world.sync_all(&[&reporter, &rescuer, &victim]);
    assert_eq!(rescuer.reports(), reporter.reports());
    assert!(hazard.photos.iter().all(|photo| rescuer.photo(photo.id).unwrap() == reporter.photo(photo.id).unwrap()));
    assert_eq!(victim.reports().unwrap(), [crate::case::Report { photos: vec![], ..hazard.clone() }]);
    refused(victim.photo(hazard.photos[0].id), "no photo");
    assert_eq!(victim.status().unwrap().awaited_blobs, 0);
}

#[test]
fn a_report_replaces_the_one_that_its_author_had_seen_whatever_the_clocks_say() {
    let world = World::new();
    let [ahead, behind] = [4_080_000_000, 5].map(|time| {
        let reporter = world.join(Role::Reporter);
        reporter.set_clock(Arc::new(move || time));
        reporter
    });
    ahead.send_report(&flood(90, vec![])).unwrap();
    meet(&behind, &ahead);
    let clear = behind.send_report(&flood(0, vec![])).unwrap();
    world.sync(&behind);
    let depths = || world.relay.hazards().unwrap().iter().map(|hazard| hazard.value.unwrap()).collect::<Vec<_>>();
    assert_eq!(depths(), [90, 0]);
    world.relay.withdraw_report(clear.id).unwrap();
    assert_eq!(depths(), [90]);
}

#[test]
fn the_map_comes_by_sync_or_by_file_and_the_old_one_serves_until_the_new_is_whole() {
    let world = World::new();
    let [first, second] =
        [1, 2].map(|seed| Map::pack_from_osm(generate_town(SQUARE, 1_500.0, seed).as_bytes()).unwrap());
    let [by_sync, by_file] = [(); 2].map(|()| world.join(Role::Victim));
    let basis = |device: &Device| {
        device.route(SQUARE.moved(200.0, 300.0), SQUARE, Mode::Foot, Language::English).unwrap().basis
    };
    assert_eq!(basis(&by_sync), Basis::StraightLine);
    refused(world.relay.add_map_pack(&first[..first.len() - 1]), "damaged");

    world.relay.add_map_pack(&first).unwrap();
    by_file.add_map_pack(&first).unwrap();
    assert_eq!((world.sync(&by_sync).blobs_received, world.sync(&by_file).blobs_received), (1, 0));
    assert_eq!((basis(&by_sync), basis(&by_file)), (Basis::Streets, Basis::Streets));

    world.relay.add_map_pack(&second).unwrap();
    try_meet(&by_sync, &world.relay, &SyncOptions { up_to: Some(crate::sync::Bulk::Photos), ..Default::default() })
        .unwrap();
    assert!(by_sync.map_pack().unwrap() == first);
    world.sync(&by_sync);
    assert!(by_sync.map_pack().unwrap() == second);
    assert!(!on_disk(&by_sync, &first[100..150]));
}

#[test]
fn the_photo_budget_drops_only_what_a_coordinator_has_and_fetches_it_back_on_demand() {
    let world = World::new();
    let [reporter, rescuer] = [Role::Reporter, Role::Rescuer].map(|role| world.join(role));
    let photo = reporter.send_report(&flood(40, vec![picture(1, 200)])).unwrap().photos[0];
    meet(&reporter, &rescuer);
    reporter.set_photo_budget(Some(0)).unwrap();
    let jpeg = reporter.photo(photo.id).unwrap();

    world.sync(&reporter);
    reporter.set_photo_budget(Some(0)).unwrap();
    assert_eq!(world.sync(&reporter).blobs_received, 0);
    assert!(reporter.photo(photo.thumbnail).is_ok());
    refused(reporter.photo(photo.id), "not here yet");
    world.sync(&reporter);
    assert!(reporter.photo(photo.id).unwrap() == jpeg);
    refused(world.relay.set_photo_budget(Some(0)), "keeps every photo");
}

#[test]
fn an_all_clear_from_a_wild_clock_does_not_hide_a_flood_that_it_never_saw() {
    for (flood_time, clear_time) in [(5, 1_800_000_000), (1_800_000_000, 4_080_000_000)] {
        let world = World::new();
        for (time, depth) in [(flood_time, 90), (clear_time, 0)] {
            let reporter = world.join(Role::Reporter);
            reporter.set_clock(Arc::new(move || time));
            reporter.send_report(&flood(depth, vec![])).unwrap();
            world.sync(&reporter);
        }
        assert_eq!(world.relay.hazards().unwrap()[1].value, Some(90));
    }
}

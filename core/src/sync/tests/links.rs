use super::*;
use crate::case::{Progress, Status};
use crate::geo::Bounds;

#[test]
fn rescuers_carry_a_request_hand_to_hand_and_the_answer_back() {
    let world = World::new();
    let [victim, near, far] = [Role::Victim, Role::Rescuer, Role::Rescuer].map(|role| world.join(role));
    let id = victim.ask(&RequestDraft { note: Some("roof".into()), ..draft(&[(FOOD, 3)]) }).unwrap().id;
    meet(&near, &victim);
    meet(&near, &far);
    world.sync(&far);
    assert_eq!(world.relay.complete(id, &Completion::default()).unwrap().note.as_deref(), Some("roof"));
    world.sync(&far);
    meet(&far, &near);
    meet(&victim, &near);
    assert_eq!(victim.request(id).unwrap().progress, Progress::Done);
}

#[test]
fn a_device_of_another_incident_is_refused_both_ways() {
    let (ours, theirs) = (World::new(), World::new());
    refused(
        try_meet(&ours.join(Role::Victim), &theirs.relay, &SyncOptions::default()),
        "not a device of this incident",
    );
    // One that names our incident with a credential from its own.
    let mut impostor = Device::open(folder_of(&theirs.relay)).unwrap();
    impostor.identity.incident = ours.relay.identity.incident;
    refused(try_meet(&Arc::new(impostor), &ours.relay, &SyncOptions::default()), "not a device of this incident");
}

#[test]
fn a_copied_credential_is_useless_without_its_key() {
    let world = World::new();
    let mut thief = Device::open(folder_of(&world.join(Role::Victim))).unwrap();
    thief.identity.credential = world.join(Role::Rescuer).identity.credential.clone();
    refused(try_meet(&Arc::new(thief), &world.relay, &SyncOptions::default()), "not a device of this incident");
}

#[test]
fn a_relay_put_back_to_a_backup_is_noticed_and_refilled_even_after_it_has_moved_on() {
    let mut world = World::new();
    let [victim, reporter, rescuer] = [Role::Victim, Role::Reporter, Role::Rescuer].map(|role| world.join(role));
    ask_many(&world.relay, 40);
    let backup = world.path();
    world.relay.backup(&backup).unwrap();
    let id = victim.ask(&RequestDraft { note: Some("roof".into()), ..draft(&[(FOOD, 3)]) }).unwrap().id;
    let photo = reporter.send_report(&flood(40, vec![picture(1, 200)])).unwrap().photos[0].id;
    world.sync_all(&[&victim, &reporter, &rescuer]);

    world.relay = put_back(&world.relay, &backup);
    ask_many(&world.relay, 40);
    assert!(world.sync(&rescuer).peer_was_restored);
    assert_eq!(world.relay.request(id).unwrap().note.as_deref(), Some("roof"));
    assert!(world.relay.photo(photo).is_ok());
    assert_eq!((digest(&rescuer), rescuer.status().unwrap().pending), (digest(&world.relay), 0));
    assert!(!world.sync(&rescuer).peer_was_restored);
}

#[test]
fn a_phone_put_back_to_a_backup_goes_on_and_gets_its_own_changes_back() {
    let world = World::new();
    let (victim, backup) = (world.join(Role::Victim), world.path());
    let first = ask(&victim, &[(FOOD, 3)]).id;
    world.sync(&victim);
    victim.backup(&backup).unwrap();
    let people = |count| RequestUpdate { people: Some(count), ..Default::default() };
    victim.update_request(first, &people(5)).unwrap();
    let forgotten = ask(&victim, &[(FOOD, 4)]).id;
    world.sync(&victim);

    let victim = put_back(&victim, &backup);
    victim.update_request(first, &people(2)).unwrap();
    assert_eq!(world.sync(&victim).sent, 1);
    assert!(victim.request(forgotten).is_ok());
    assert_eq!(victim.request(first), world.relay.request(first));
    assert_eq!(victim.request(first).unwrap().people, 5);
}

#[test]
fn an_area_limits_requests_but_not_hazards_and_follows_cases_that_move_or_are_worked_on() {
    let world = World::new();
    let rescuer = world.join(Role::Rescuer);
    let far = SQUARE.moved(0.0, 50_000.0);
    let ask_at = |fix: Option<crate::geo::Position>| {
        let draft = RequestDraft { fix: fix.map(Into::into), landmark: Some("mill".into()), ..draft(&[(FOOD, 3)]) };
        world.relay.ask(&draft).unwrap().id
    };
    let [inside, unlocated, moving, scanned, outside] =
        [Some(SQUARE), None, Some(far), Some(far), Some(far)].map(ask_at);
    world
        .relay
        .send_report(&ReportDraft {
            shape: crate::geo::Shape::Circle { centre: far, radius: 30.0 },
            ..flood(50, vec![])
        })
        .unwrap();
    rescuer.set_sync_area(Some(Bounds { south: 36.9, west: 54.3, north: 37.1, east: 54.6 })).unwrap();
    let held = || {
        [inside, unlocated, moving, scanned, outside]
            .map(|id| rescuer.request(id).is_ok_and(|it| it.landmark.is_some()))
    };
    world.sync(&rescuer);
    assert_eq!((held(), rescuer.hazards().unwrap().len()), ([true, true, false, false, false], 1));

    // The feed passes the second change by while the case is none of the rescuer's business.
    rescuer.read_request_code(&world.relay.request_code(scanned).unwrap()).unwrap();
    world.relay.confirm_request(scanned).unwrap();
    world.sync(&rescuer);
    rescuer.accept(scanned, &Acceptance::default()).unwrap();
    world.relay.cancel_request(scanned).unwrap();
    world.relay.update_request(moving, &RequestUpdate { fix: Some(SQUARE.into()), ..Default::default() }).unwrap();
    world.sync(&rescuer);
    assert_eq!((held(), rescuer.request(scanned).unwrap().status), ([true, true, true, true, false], Status::Closed));

    rescuer.set_sync_area(None).unwrap();
    world.sync(&rescuer);
    assert_eq!((held(), digest(&rescuer)), ([true; 5], digest(&world.relay)));
}

#[test]
fn a_small_budget_carries_what_is_urgent_first_and_everything_in_the_end() {
    let world = World::new();
    let [sender, receiver] = [(); 2].map(|()| world.join(Role::Rescuer));
    world.sync_all(&[&sender, &receiver]);
    let photo = sender.send_report(&flood(40, vec![picture(1, 200)])).unwrap().photos[0];
    let worsening = ask(&sender, &[(MEDICAL, 2)]).id;
    ask_many(&sender, 100);
    let urgent = ask(&sender, &[(MEDICAL, 9)]).id;
    sender
        .update_request(worsening, &RequestUpdate { needs: draft(&[(MEDICAL, 10)]).needs, ..Default::default() })
        .unwrap();

    let tight = SyncOptions { bytes: Some(4_000), ..Default::default() };
    for (caller, holder) in [(&sender, &world.relay), (&receiver, &receiver)] {
        let contact = || try_meet(caller, &world.relay, &tight).unwrap();
        let first = contact();
        assert!(!first.complete && first.bytes_up + first.bytes_down < 5_000);
        assert!([urgent, worsening].iter().all(|&id| holder.request(id).unwrap().critical));
        let mut stages = vec![];
        while !contact().complete {
            stages.push((
                holder.requests(None).unwrap().len() == 102,
                holder.photo(photo.thumbnail).is_ok(),
                holder.photo(photo.id).is_ok(),
            ));
        }
        stages.dedup();
        assert_eq!(stages[..3], [(false, false, false), (true, false, false), (true, true, false)]);
        assert!(holder.photo(photo.id).unwrap() == sender.photo(photo.id).unwrap());
    }
}

#[test]
fn a_kind_and_a_key_from_a_later_release_are_kept_and_forwarded() {
    let world = World::new();
    let [newer, older] = [Role::Reporter, Role::Rescuer].map(|role| world.join(role));
    let id = ask(&newer, &[(FOOD, 3)]).id;
    let written = newer.write(|ledger| {
        for mut edit in
            [ledger.edit(crate::log::Address::fresh(crate::log::Kind(0x3f), newer.id())), ledger.edit_case(id)?]
        {
            edit.put("mood", 3);
            edit.attach("audio*", crate::log::Class(25), b"a voice")?;
            ledger.commit(edit)?;
        }
        Ok(())
    });
    written.unwrap();
    meet(&newer, &older);
    let report = world.sync(&older);
    assert_eq!((report.sent, report.blobs_sent, report.refused), (5, 2, 0));
    assert_eq!(world.relay.requests(None).unwrap().len(), 1);
}

#[test]
fn a_request_is_not_called_delivered_while_its_landmark_is_still_here() {
    let world = World::new();
    let victim = world.join(Role::Victim);
    let landmark = Some(data_encoding::BASE64.encode(&picture(1, 64)));
    let id = victim.ask(&RequestDraft { fix: None, landmark, ..draft(&[(FOOD, 3)]) }).unwrap().id;
    try_meet(&victim, &world.relay, &SyncOptions { bytes: Some(2_048), ..Default::default() }).unwrap();
    assert!(world.relay.request(id).unwrap().texts_awaited);
    assert_eq!(victim.request(id).unwrap().progress, Progress::Saved);
    world.sync(&victim);
    assert_eq!(victim.request(id).unwrap().progress, Progress::Delivered);
}

#[test]
fn one_coordinators_loss_does_not_leave_pending_what_another_has() {
    let world = World::new();
    let ([deputy, victim], backup) = ([Role::Coordinator, Role::Victim].map(|role| world.join(role)), world.path());
    deputy.backup(&backup).unwrap();
    ask(&victim, &[(FOOD, 3)]);
    meet(&victim, &deputy);
    world.sync(&victim);

    let deputy = put_back(&deputy, &backup);
    // The contact is cut as soon as the loss is noticed.
    let mut session = session::Session::new(&victim, peer(&deputy), &SyncOptions::default()).unwrap();
    let answer = Responder::new(deputy).answer(&peer(&victim), None, &session.ask(&victim).unwrap().unwrap());
    session.hear(&victim, &answer.unwrap(), std::time::Duration::ZERO).unwrap();
    assert_ne!(victim.status().unwrap().pending, 0);
    world.sync(&victim);
    assert_eq!(victim.status().unwrap().pending, 0);
}

#[test]
fn a_late_answer_to_an_overlapping_sync_does_not_hide_a_relays_loss() {
    let mut world = World::new();
    let (rescuer, backup) = (world.join(Role::Rescuer), world.path());
    world.sync(&rescuer);
    world.relay.backup(&backup).unwrap();
    let mut slow = session::Session::new(&rescuer, peer(&world.relay), &SyncOptions::default()).unwrap();
    let late = Responder::new(world.relay.clone()).answer(&peer(&rescuer), None, &slow.ask(&rescuer).unwrap().unwrap());

    let id = ask(&world.relay, &[(FOOD, 3)]).id;
    world.sync(&rescuer);
    slow.hear(&rescuer, &late.unwrap(), std::time::Duration::ZERO).unwrap();
    world.relay = put_back(&world.relay, &backup);
    assert!(world.sync(&rescuer).peer_was_restored && world.relay.request(id).is_ok());
}

#[test]
fn a_sync_that_began_before_another_noticed_a_loss_still_brings_the_photos() {
    let mut world = World::new();
    let (reporter, backup) = (world.join(Role::Reporter), world.path());
    world.relay.backup(&backup).unwrap();
    let photo = reporter.send_report(&flood(40, vec![picture(1, 200)])).unwrap().photos[0].id;
    let begin = |relay: &Device| session::Session::new(&reporter, peer(relay), &SyncOptions::default()).unwrap();
    let round = |session: &mut session::Session, relay: &Arc<Device>| {
        let Some(ask) = session.ask(&reporter).unwrap() else { return false };
        let answer = Responder::new(relay.clone()).answer(&peer(&reporter), None, &ask).unwrap();
        session.hear(&reporter, &answer, std::time::Duration::ZERO).is_ok()
    };
    let mut stalled = begin(&world.relay);
    stalled.ask(&reporter).unwrap();
    world.sync(&reporter);

    world.relay = put_back(&world.relay, &backup);
    round(&mut begin(&world.relay), &world.relay);
    while round(&mut stalled, &world.relay) {}
    assert!(world.relay.photo(photo).is_ok());
}

use super::*;
use crate::case::Status;

#[test]
fn a_stolen_phone_keeps_its_past_and_loses_its_future_in_either_order() {
    let world = World::new();
    let [stolen, early, late] = [(); 3].map(|()| world.join(Role::Rescuer));
    let [served, waiting] = [3, 4].map(|severity| ask(&world.relay, &[(FOOD, severity)]).id);
    world.sync(&stolen);
    stolen.complete(served, &Completion::default()).unwrap();
    world.sync(&stolen);
    world.relay.revoke_device(stolen.id(), None).unwrap();
    stolen.complete(waiting, &Completion::default()).unwrap();

    refused(try_meet(&stolen, &world.relay, &SyncOptions::default()), "revoked");
    world.sync(&early);
    refused(try_meet(&early, &stolen, &SyncOptions::default()), "revoked");
    meet(&late, &stolen);
    assert_eq!(late.request(waiting).unwrap().status, Status::Done);
    world.sync_all(&[&late, &early]);
    for device in [&world.relay, &early, &late] {
        assert_eq!([served, waiting].map(|id| device.request(id).unwrap().status), [Status::Done, Status::Open]);
        assert_eq!(digest(device), digest(&world.relay));
    }
}

#[test]
fn a_leaked_invitation_is_stopped_and_those_who_had_joined_go_on() {
    let world = World::new();
    let link = world.link(Role::Rescuer);
    let [genuine, intruder] = [(); 2].map(|()| world.join_with(&link));
    world.sync(&genuine);
    let revoked = world.relay.revoke_invitation(Invitation::read(&link).unwrap().id, None).unwrap();
    assert_eq!(revoked.devices_kept, 1);
    let [real, false_alarm] = [&genuine, &intruder].map(|device| ask(device, &[(FOOD, 3)]).id);
    meet(&intruder, &genuine);
    world.sync(&genuine);
    refused(try_meet(&intruder, &world.relay, &SyncOptions::default()), "revoked");
    for device in [&world.relay, &genuine] {
        assert!(device.request(real).is_ok() && device.request(false_alarm).is_err());
    }
}

#[test]
fn a_second_coordinator_can_invite_and_revoke_but_not_depose_the_founder_or_a_peer() {
    let world = World::new();
    let [deputy, peer] = [(); 2].map(|()| world.join(Role::Coordinator));
    let rescuer = world.join_with(&deputy.invite(Role::Rescuer, "https://127.0.0.1:1").unwrap());
    let id = ask(&rescuer, &[(FOOD, 3)]).id;
    world.sync_all(&[&rescuer, &peer, &deputy]);
    refused(deputy.revoke_device(world.relay.id(), None), "only the founder");
    refused(deputy.revoke_device(peer.id(), None), "only the founder");
    refused(rescuer.revoke_device(peer.id(), None), "a rescuer may not revoke");

    // Apart, the deputy discards the rescuer's work and the founder revokes the deputy. The founder prevails.
    deputy.revoke_device(rescuer.id(), Some(0)).unwrap();
    meet(&peer, &deputy);
    assert!(peer.request(id).is_err());
    world.relay.revoke_device(deputy.id(), None).unwrap();
    world.sync_all(&[&peer, &rescuer]);
    assert!([&world.relay, &peer, &rescuer].iter().all(|device| device.request(id).is_ok()));
}

#[test]
fn erased_details_leave_every_disk_and_do_not_come_back() {
    let world = World::new();
    let [victim, rescuer, away] = [Role::Victim, Role::Rescuer, Role::Rescuer].map(|role| world.join(role));
    let with_contact =
        |contact: &str| victim.ask(&RequestDraft { contact: Some(contact.into()), ..draft(&[(FOOD, 3)]) }).unwrap().id;
    let [first, second] = ["0911-555-0101", "0911-555-0202"].map(with_contact);
    let photo = rescuer.send_report(&flood(40, vec![picture(1, 100)])).unwrap().photos[0].id;
    let pixels = rescuer.photo(photo).unwrap()[1_000..1_040].to_vec();
    world.sync_all(&[&victim, &rescuer, &away]);
    let all = [&world.relay, &victim, &rescuer, &away];

    refused(rescuer.erase_case(first), "coordinator");
    world.relay.erase_case(first).unwrap();
    world.sync_all(&[&victim, &rescuer]);
    meet(&away, &rescuer);
    assert!(all.iter().all(|device| !on_disk(device, b"0911-555-0101") && on_disk(device, b"0911-555-0202")));
    let left = away.request(first).unwrap();
    assert_eq!((left.erased, left.contact, left.status, left.fix.is_some()), (true, None, Status::Open, true));

    world.relay.erase_incident().unwrap();
    with_contact("0911-555-0303");
    world.sync_all(&[&victim, &rescuer, &away]);
    for trace in [b"0911-555-0202".as_slice(), b"0911-555-0303", &pixels] {
        assert!(all.iter().all(|device| !on_disk(device, trace)));
    }

    victim.update_request(second, &RequestUpdate { contact: Some("again".into()), ..Default::default() }).unwrap();
    world.sync(&victim);
    assert_eq!(world.relay.request(second).unwrap().contact.as_deref(), Some("again"));
}

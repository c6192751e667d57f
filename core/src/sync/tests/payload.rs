//! Bytes and round trips, which are counts and not timings. `--nocapture` prints them.

use super::*;

fn bytes(report: &SyncReport) -> i64 {
    report.bytes_up + report.bytes_down
}

#[test]
fn a_batch_from_known_devices_costs_under_250_bytes_a_change() {
    let world = World::new();
    let poster = world.link(Role::Victim);
    let victims: Vec<_> = (0..60).map(|_| world.join_with(&poster)).collect();
    let [worker, receiver] = [(); 2].map(|()| world.join(Role::Rescuer));
    let measure = |what: &str| {
        let report = world.sync(&receiver);
        println!("{what}: {} bytes a change over {}", bytes(&report) / report.received, report.received);
        bytes(&report) / report.received
    };
    let everyone_asks = || {
        for (number, victim) in victims.iter().enumerate() {
            let fix = Some(SQUARE.moved(number as f64 * 37.0, number as f64 * 41.0).into());
            victim
                .ask(&RequestDraft { fix, people: Some(number as i32 % 9 + 1), ..draft(&[(FOOD, number as i32 % 11)]) })
                .unwrap();
            copy(victim, &world.relay).unwrap();
        }
    };
    world.sync_all(&[&worker, &receiver]);
    everyone_asks();
    measure("requests, each from a new device");
    everyone_asks();
    assert!(measure("requests, each from another known device") <= 250);

    world.sync(&worker);
    for request in worker.requests(None).unwrap() {
        worker.accept(request.id, &Acceptance::default()).unwrap();
        worker.complete(request.id, &Completion::default()).unwrap();
    }
    world.sync(&worker);
    assert!(measure("mission events") <= 250);
}

#[test]
fn an_idle_sync_is_one_small_round_trip() {
    let world = World::new();
    ask_many(&world.relay, 50);
    for role in Role::ALL {
        let device = world.join(role);
        device.ask(&RequestDraft { note: Some("roof".into()), ..draft(&[(FOOD, 3)]) }).unwrap();
        world.sync(&device);
        let idle = world.sync(&device);
        println!("idle {role}: {} bytes", bytes(&idle));
        assert!(bytes(&idle) < 1_000 && idle.round_trips == 1, "{idle:?}");
    }
}

/// The differences are spread through the shared changes, which is the costly case.
fn strangers_differ_by_ten(shared: usize) {
    let world = World::new();
    let [first, second] = [(); 2].map(|()| world.join(Role::Rescuer));
    let start = world.relay.now().unwrap();
    for part in 0..10 {
        let at = |device: &Device, offset: i64| device.set_clock(Arc::new(move || start + 60 * part + offset));
        let owner = if part % 2 == 0 { &first } else { &second };
        at(&world.relay, 0);
        at(owner, 0);
        ask_many(&world.relay, shared / 10);
        if part >= 2 {
            ask(owner, &[(FOOD, 3)]);
        }
    }
    copy(&world.relay, &first).unwrap();
    copy(&world.relay, &second).unwrap();
    // The other two are the changes with which they joined.
    let report = meet(&first, &second);
    println!("{shared} shared, 10 apart: {} bytes in {} round trips", bytes(&report), report.round_trips);
    assert_eq!((report.sent, report.received, digest(&first)), (5, 5, digest(&second)));
    assert!(bytes(&report) < 30_000);
}

#[test]
fn strangers_pay_for_their_difference() {
    strangers_differ_by_ten(3_000);
}

#[test]
#[ignore = "takes a minute or two; run with --ignored"]
fn strangers_who_share_100_000_changes_pay_for_their_difference() {
    strangers_differ_by_ten(100_000);
}

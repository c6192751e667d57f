use crate::harness::{Incident, Unit, text};

const ASK: &str = "request --at 37.01,54.46 --need medical=9 --note roof";

#[test]
fn a_request_gets_through_by_hotspot_bundle_qr_code_or_sms() {
    let incident = Incident::new();
    let [victim, rescuer] = ["victim", "rescuer"].map(|role| incident.join(role, role));
    let (bundle, picture) = (incident.path("stick.aqala"), incident.path("screen.png"));

    let by_code = victim.id_of(ASK);
    victim.run(&format!("qr write {by_code} --out {picture}"));
    assert_eq!(rescuer.run(&format!("qr read {picture}"))["note"], "roof");

    victim.run(ASK);
    assert_eq!(victim.run(&format!("bundle write {bundle}"))["changes"], 2);
    assert_eq!(rescuer.run(&format!("bundle read {bundle}"))["changes"], 1);

    let by_sms = victim.id_of(ASK);
    let sms = text(&victim.run(&format!("sms write {by_sms}"))["text"]).replace(' ', "_");
    assert_eq!(incident.relay.run(&format!("sms read \"{sms}\" --from +98911"))["verified"], false);

    let hotspot = rescuer.serve("--listen 127.0.0.1:0");
    assert_eq!(victim.run(&format!("sync --url {}", hotspot.url))["sent"], 1);
    assert_eq!(victim.run(&format!("show {by_sms}"))["progress"], "carried");
    rescuer.run("sync");
    let requests = incident.relay.run("list");
    assert_eq!(
        requests.as_array().unwrap().iter().map(|request| request["verified"] == true).collect::<Vec<_>>(),
        [true; 3]
    );
}

#[test]
fn two_relays_sync_and_a_lost_one_is_replaced_and_refilled_by_the_phones() {
    let mut incident = Incident::new();
    incident.add_map();
    let [victim, rescuer, deputy] = ["victim", "rescuer", "coordinator"].map(|role| incident.join(role, role));
    let spare = incident.join("coordinator", "spare");
    let second = deputy.serve("--listen 127.0.0.1:0");
    let early = victim.id_of(ASK);
    victim.run(&format!("sync --url {}", second.url));
    deputy.run("sync");
    assert_eq!((incident.relay.ids(), incident.relay.digest()), (vec![early], deputy.digest()));
    rescuer.run("sync");
    victim.run(ASK);
    victim.run("sync");

    let expected = incident.relay.ids();
    incident.server.process.kill();
    std::fs::remove_dir_all(&incident.relay.0).unwrap();
    let _replacement = spare.serve(&format!("--listen {}", incident.server.address()));
    for phone in [&victim, &rescuer] {
        phone.run("sync");
    }
    assert_eq!((spare.ids(), spare.digest()), (expected, rescuer.digest()));
    assert_eq!(spare.run("route --from -30.0,-51.0 --to -30.002,-51.0")["basis"], "streets");
}

#[test]
fn backup_check_and_restore_work_while_serving_and_an_old_backup_is_refilled() {
    let mut incident = Incident::new();
    let (victim, backup) = (incident.join("victim", "victim"), incident.path("backup"));
    incident.relay.run(&format!("backup {backup}"));
    let id = victim.id_of(ASK);
    victim.run("sync");
    assert_eq!(incident.relay.run(&format!("restore {backup}"))["merged"], true);
    assert_eq!(incident.relay.run("check")["blobs"], 1);
    assert_eq!(incident.relay.ids(), std::slice::from_ref(&id));

    incident.server.process.kill();
    let restored = Unit(incident.path("restored").into());
    restored.run(&format!("restore {backup}"));
    let _server = restored.serve(&format!("--listen {}", incident.server.address()));
    assert_eq!(victim.run("sync")["peer_was_restored"], true);
    assert_eq!(restored.run(&format!("show {id}"))["note"], "roof");
}

#[test]
fn a_live_link_carries_news_both_ways_unasked() {
    let incident = Incident::new();
    let victim = incident.join("victim", "victim");
    let mut live = victim.spawn("sync --live");
    live.line();
    let id = victim.id_of(ASK);
    while live.line()["sent"] != 1 {}
    incident.relay.run(&format!("accept {id}"));
    while live.line()["received"] != 1 {}
    assert_eq!(victim.run("list")[0]["status"], "accepted");
}

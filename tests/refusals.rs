use crate::harness::{Incident, Unit, text};

#[test]
fn bad_input_names_its_cause_and_changes_nothing() {
    let incident = Incident::new();
    let (relay, victim, photo) = (&incident.relay, incident.join("victim", "victim"), incident.photo(1, 20));
    let id = victim.id_of("request --at 1,1 --need food=1");
    let (junk, before) = (incident.file("junk", "<osm><node"), [relay.digest(), victim.digest()]);
    for (unit, command, cause) in [
        (&victim, "request --at 91,0 --need food=1".to_owned(), "latitude"),
        (&victim, "request --at 1,1 --need food=11".into(), "severity"),
        (&victim, "request --at 1,1 --need pizza=1".into(), "unknown need \"pizza\""),
        (&victim, "request --at 1,1 --need food=1 --people -2".into(), "people"),
        (&victim, format!("accept {id}"), "a victim may not"),
        (&victim, "report --at 1,1 --code 31 --value 1".into(), "a victim may not"),
        (&victim, "invite --role rescuer --url https://127.0.0.1:1".into(), "a victim may not"),
        (&victim, "rank --at 1,1".into(), "a victim may not"),
        (&victim, format!("join {}", incident.link("rescuer")), "already holds a device"),
        (relay, "report --at 1,1 --code 99 --value 1".into(), "unknown report code"),
        (relay, "report --at 1,1 --code 31 --value 1 --radius -5".into(), "radius"),
        (
            relay,
            format!("report --at 1,1 --code 31 --value 1 --photo {photo} --photo {photo} --photo {photo}"),
            "two photos",
        ),
        (relay, format!("report --at 1,1 --code 31 --value 1 --photo {photo} --photo {junk}"), "photo"),
        (relay, format!("map add {junk}"), "damaged"),
        (relay, format!("bundle read {junk}"), "not an Aqala bundle"),
        (relay, format!("restore {junk}"), "damaged"),
        (relay, format!("settings --codebook {junk}"), "not a codebook"),
        (relay, format!("import {}", incident.path("absent.csv")), "absent.csv"),
        (relay, "accept 0123456789".into(), "no case 0123456789"),
        (relay, "invite --role victim --url http://127.0.0.1:1".into(), "not a sync address"),
        (relay, "init --name Again".into(), "already holds a device"),
        (relay, format!("serve --listen {}", incident.server.address()), "could not listen"),
    ] {
        unit.fails(&command, cause);
    }
    assert_eq!([relay.digest(), victim.digest()], before);

    let empty = Unit(incident.path("empty").into());
    empty.fails("list", "holds no device");
    empty.fails(&format!("init --name Flood --map {junk}"), "damaged");
    empty.fails(&format!("join {}", &incident.link("victim")[..200]), "cut short");
    empty.fails(&format!("join {} --skill food=11", incident.link("rescuer")), "skill");
    empty.run(&format!("join {}", incident.link("rescuer")));
}

#[test]
fn another_incidents_relay_and_a_dead_one_get_nothing_and_lose_nothing() {
    let (mut ours, theirs) = (Incident::new(), Incident::new());
    let victim = ours.join("victim", "victim");
    victim.run("request --at 1,1 --need food=1");
    victim.fails(&format!("sync --url {}", theirs.server.url), "not a device of this incident");
    assert!(theirs.relay.ids().is_empty());

    // Anyone with the poster can serve, and must not pass for the relay.
    let impostor = ours.join("victim", "impostor");
    ours.server.process.kill();
    victim.fails("sync", "could not reach");
    let _serving = impostor.serve(&format!("--listen {}", ours.server.address()));
    victim.fails("sync", "not the relay");
    assert_eq!((victim.run("status")["pending"].as_i64(), impostor.ids().len()), (Some(1), 0));
}

#[test]
fn a_revoked_device_and_a_revoked_invitation_are_told_so() {
    let incident = Incident::new();
    let (stolen, link, latecomer) =
        (incident.join("rescuer", "stolen"), incident.link("victim"), Unit(incident.path("late").into()));
    stolen.run("sync");
    incident.relay.run(&format!("revoke --device {}", &text(&stolen.run("status")["device"])[..8]));
    incident.relay.run(&format!("revoke --invitation {link}"));
    latecomer.run(&format!("join {link}"));
    [stolen, latecomer].iter().for_each(|unit| unit.fails("sync", "revoked"));
}

#[test]
fn a_note_cannot_drive_the_terminal() {
    let incident = Incident::new();
    let id = incident.relay.id_of("request --landmark mill\u{1b}[2J --need food=1");
    assert!(
        ["list".to_owned(), format!("show {id}")]
            .iter()
            .all(|command| incident.relay.words(command).contains("mill [2J"))
    );
}

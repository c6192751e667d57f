use super::*;
use crate::Control;
use crate::case::Status;

fn text(words: &str) -> TextMessage {
    TextMessage { text: words.to_owned(), sender: Some("+98 911 555 0101".to_owned()), id: None }
}

#[test]
fn a_bundle_holds_what_its_role_may_read_and_opens_for_nobody_lower() {
    let world = World::new();
    let [victim, neighbour, reporter, rescuer] =
        [Role::Victim, Role::Victim, Role::Reporter, Role::Rescuer].map(|role| world.join(role));
    let (file, control) = (world.path(), Control::default());
    let id = victim.ask(&RequestDraft { note: Some("on the roof".into()), ..draft(&[(FOOD, 3)]) }).unwrap().id;
    assert_eq!(victim.write_bundle(&file, Role::Rescuer, None, &control).unwrap().changes, 1);
    assert!(!std::fs::read(&file).unwrap().windows(4).any(|window| window == b"roof"));
    for lower in [&victim, &neighbour, &reporter] {
        refused(lower.read_bundle(&file, &control), "sealed for the rescuer role");
    }
    refused(World::new().relay.read_bundle(&file, &control), "another incident");
    assert_eq!([(); 2].map(|()| rescuer.read_bundle(&file, &control).unwrap().changes), [1, 0]);

    let photo = rescuer.send_report(&flood(40, vec![picture(1, 900)])).unwrap().photos[0].id;
    rescuer.write_bundle(&file, Role::Coordinator, None, &control).unwrap();
    world.relay.read_bundle(&file, &control).unwrap();
    assert_eq!(world.relay.request(id).unwrap().note.as_deref(), Some("on the roof"));
    assert!(world.relay.photo(photo).unwrap() == rescuer.photo(photo).unwrap());

    rescuer.write_bundle(&file, Role::Victim, None, &control).unwrap();
    assert_eq!(neighbour.read_bundle(&file, &control).unwrap(), Bundled { changes: 1, refused: 0 });
    assert_eq!(neighbour.hazards().unwrap().len(), 1);
}

#[test]
fn a_damaged_or_shortened_bundle_changes_nothing() {
    let world = World::new();
    let (rescuer, file, control) = (world.join(Role::Rescuer), world.path(), Control::default());
    world.relay.send_report(&flood(40, vec![picture(1, 500)])).unwrap();
    world.relay.write_bundle(&file, Role::Rescuer, None, &control).unwrap();
    let (whole, before) = (std::fs::read(&file).unwrap(), digest(&rescuer));
    let mut altered = whole.clone();
    altered[whole.len() - 100] ^= 1;
    // The last 22 bytes are the closing frame.
    for (bytes, cause) in
        [(&altered[..], "damaged"), (&whole[..whole.len() - 22], "cut short"), (b"hello", "not an Aqala bundle")]
    {
        std::fs::write(&file, bytes).unwrap();
        refused(rescuer.read_bundle(&file, &control), cause);
        assert_eq!(digest(&rescuer), before);
    }
}

#[test]
fn a_scanned_request_is_the_signed_one_and_a_long_note_is_left_for_later() {
    let world = World::new();
    let [victim, rescuer] = [Role::Victim, Role::Rescuer].map(|role| world.join(role));
    let noise = data_encoding::BASE64.encode(&picture(1, 64));
    let id = victim
        .ask(&RequestDraft { contact: Some("0911".into()), note: Some(noise), ..draft(&[(MEDICAL, 9)]) })
        .unwrap()
        .id;
    let code = victim.request_code(id).unwrap();
    assert!(code.len() < 1_200, "{}", code.len());
    refused(rescuer.read_request_code(&code[..code.len() - 8]), "scan it again");
    refused(world.join(Role::Victim).read_request_code(&code), "sealed");
    let scanned = rescuer.read_request_code(&code).unwrap();
    assert_eq!(
        (scanned.id, scanned.verified, scanned.contact.as_deref(), scanned.texts_awaited),
        (id, true, Some("0911"), true)
    );
}

#[test]
fn an_sms_fits_one_message_and_survives_case_spacing_and_lookalikes() {
    let world = World::new();
    let victim = world.join(Role::Victim);
    let needs = [(FOOD, 3), (MEDICAL, 9), (3, 1), (TRANSFER, 10), (DEBRIS, 7)];
    let sent = victim
        .ask(&RequestDraft {
            people: Some(100_000), landmark: Some("پشت مسجد جامع".repeat(9)), ..draft(&needs)
        })
        .unwrap();
    let sms = victim.request_sms(sent.id).unwrap();
    assert!(sms.len() <= 160 && sms.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b' '), "{sms}");

    let mangled = sms.to_lowercase().replace(' ', "").replace('0', "o ").replace('1', "\r\nl");
    let taken = world.relay.take_text(&text(&format!("Fwd Aqala: {mangled} sent from my phone"))).unwrap();
    assert!(taken.coded && taken.new && !world.relay.take_text(&text(&sms)).unwrap().new);
    let got = taken.request;
    assert_eq!(
        (got.id, got.fix, got.needs, got.people, got.verified),
        (sent.id, sent.fix, sent.needs, sent.people, false)
    );
    assert!(got.landmark.unwrap().starts_with("پشت مسجد"));
}

#[test]
fn an_sms_and_its_signed_original_are_one_request_and_work_on_it_stands() {
    let world = World::new();
    let victim = world.join(Role::Victim);
    let id = victim.ask(&RequestDraft { note: Some("roof".into()), ..draft(&[(MEDICAL, 5)]) }).unwrap().id;
    let first = victim.request_sms(id).unwrap();
    world.relay.take_text(&text(&first)).unwrap();
    world.relay.accept(id, &Acceptance::default()).unwrap();
    world.sync(&victim);
    let [merged] = &world.relay.requests(None).unwrap()[..] else { panic!("not one request") };
    assert_eq!((merged.verified, merged.status, merged.note.as_deref()), (true, Status::Accepted, Some("roof")));
    assert_eq!(merged.contact.as_deref(), Some("+98 911 555 0101"));

    // A later SMS can raise the alarm and cannot lower it, since anyone could have sent it.
    for (severity, shown) in [(1, 5), (9, 9)] {
        victim
            .update_request(id, &RequestUpdate { needs: draft(&[(MEDICAL, severity)]).needs, ..Default::default() })
            .unwrap();
        let request = world.relay.take_text(&text(&victim.request_sms(id).unwrap())).unwrap().request;
        assert_eq!((request.needs[0].severity, request.verified), (shown, false));
    }
    victim.cancel_request(id).unwrap();
    world.sync(&victim);
    assert_eq!(world.relay.take_text(&text(&first)).unwrap().request.status, Status::Closed);
}

#[test]
fn any_other_text_waits_in_the_unlocated_queue() {
    let world = World::new();
    let victim = world.join(Role::Victim);
    let sms = victim.request_sms(ask(&victim, &[(FOOD, 3)]).id).unwrap();
    let misread = format!("{}{}{}", &sms[..30], if &sms[30..31] == "7" { "8" } else { "7" }, &sms[31..]);
    for words in ["کمک! آب بالا آمده", &misread, &sms[..50]] {
        let [taken, again] = [(); 2].map(|()| world.relay.take_text(&text(words)).unwrap());
        assert_eq!((taken.coded, taken.new, again.new), (false, true, false));
        let request = taken.request;
        assert_eq!(
            (request.fix, request.verified, request.status, request.note.as_deref()),
            (None, false, Status::Open, Some(words.trim()))
        );
    }
    refused(victim.take_text(&text("help")), "a victim may not");
}

#[test]
fn a_made_up_sms_cannot_keep_a_request_open_against_its_sender() {
    let world = World::new();
    let victim = world.join(Role::Victim);
    let id = ask(&victim, &[(FOOD, 3)]).id;
    let incident = &victim.identity.incident;
    let mut body = sms::body_in(incident, &victim.request_sms(id).unwrap()).unwrap();
    // The revision follows the version, the length, the creator and the nonce.
    body[26] = 100;
    world.relay.take_text(&text(&sms::text_around(incident, body))).unwrap();
    world.sync(&victim);
    assert!(!victim.request(id).unwrap().verified);
    assert_eq!(victim.cancel_request(id).map(|it| (it.status, it.verified)), Ok((Status::Closed, true)));
}

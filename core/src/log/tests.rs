use automerge::transaction::Transactable;
use automerge::{AutoCommit, Automerge, ObjType, ROOT, ReadDoc};
use proptest::prelude::*;

use super::*;
use crate::identity::Identity;
use crate::testing::seeded;
use crate::{ChangeId, DeviceId, Result, Role};

fn entry(bytes: &[u8]) -> Entry {
    let change = Change::decode(bytes).unwrap();
    let id = ChangeId(change.hash[..16].try_into().unwrap());
    Entry { id, author: DeviceId([1; 16]), role: Role::Victim, trusted: true, at: 0, change }
}

fn history(changes: &[Vec<u8>]) -> History {
    History::new(changes.iter().map(|bytes| entry(bytes)).collect())
}

fn write(on: &[Vec<u8>], key: &str, value: impl Into<Value>) -> Vec<u8> {
    Change::encode(&history(on), &Writes::from([(key.to_owned(), value.into())]), 0)
}

fn member(founder: &Identity, role: Role) -> Identity {
    Identity::join(&founder.invite(role, "https://127.0.0.1:1", "").unwrap()).unwrap()
}

fn admitted(author: &Identity, address: Address, change: &[u8]) -> Result<Admitted> {
    admit(&author.incident, &Envelope::parse(&Envelope::seal(author, address, change))?, &author.credential)
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The fold reads registers from the changes themselves, so it must agree with Automerge's own merge.
    #[test]
    fn registers_agree_with_automerge(steps in prop::collection::vec((0..3usize, 0..3usize, 0..3usize), 1..25)) {
        let keys = ["a", "b", "c"];
        let mut replicas = [vec![], vec![], vec![]];
        let mut all = vec![];
        for (number, (writer, source, key)) in steps.into_iter().enumerate() {
            let unseen: Vec<_> = replicas[source].iter().filter(|&change| !replicas[writer].contains(change)).cloned().collect();
            replicas[writer].extend(unseen);
            let change = write(&replicas[writer], keys[key], number as i64);
            replicas[writer].push(change.clone());
            all.push(change);
        }
        let mut document = Automerge::new();
        document.apply_changes(all.iter().map(|bytes| automerge::Change::from_bytes(bytes.clone()).unwrap())).unwrap();
        for key in keys {
            let mut theirs: Vec<_> = document.get_all(ROOT, key).unwrap().iter().map(|(value, _)| value.as_i64()).collect();
            let mut ours: Vec<_> = history(&all).values(key).map(Value::number).collect();
            theirs.sort();
            ours.sort();
            prop_assert_eq!(ours, theirs);
        }
    }
}

#[test]
fn a_change_waits_for_its_parents() {
    let first = write(&[], "people", 2);
    let second = write(std::slice::from_ref(&first), "people", 3);
    assert_eq!(history(std::slice::from_ref(&second)).latest("people", Value::number), None);
    assert_eq!(history(&[second, first]).latest("people", Value::number), Some(3));
}

#[test]
fn an_untrusted_change_hides_nothing_and_blocks_nothing() {
    let mut changes = vec![write(&[], "people", 2)];
    changes.push(write(&changes, "people", 0));
    changes.push(write(&changes, "wanted", true));
    let mut entries: Vec<Entry> = changes.iter().map(|bytes| entry(bytes)).collect();
    entries[1].trusted = false;
    let history = History::new(entries);
    assert_eq!((history.latest("people", Value::number), history.latest("wanted", Value::flag)), (Some(2), Some(true)));
}

#[test]
fn each_role_writes_only_its_own_keys_and_kinds() {
    let founder = Identity::found().unwrap();
    let devices = Role::ALL.map(|role| member(&founder, role));
    let stranger = DeviceId([7; 16]);
    // The least role that may make each write, in a case of its own and in someone else's.
    for (kind, key, own, others) in [
        (Kind::REQUEST, "people", Role::Victim, Role::Coordinator),
        (Kind::REQUEST, "key of a later release", Role::Victim, Role::Coordinator),
        (Kind::REQUEST, "r:m1", Role::Rescuer, Role::Rescuer),
        (Kind::REQUEST, "f:vote", Role::Reporter, Role::Rescuer),
        (Kind::REQUEST, "c:priority", Role::Coordinator, Role::Coordinator),
        (Kind::PATH, "value", Role::Reporter, Role::Coordinator),
        (Kind(0x5f), "f:vote", Role::Reporter, Role::Reporter),
        (Kind::SETTINGS, "name", Role::Coordinator, Role::Coordinator),
    ] {
        for device in &devices {
            for (creator, least) in [(device.id(), own), (stranger, others)] {
                let verdict = admitted(device, Address::fresh(kind, creator), &write(&[], key, 1));
                assert_eq!(verdict.is_ok(), device.role() >= least, "{} writing {key} in {kind:?}", device.role());
            }
        }
    }
}

#[test]
fn any_altered_byte_spoils_an_envelope() {
    let author = Identity::found().unwrap();
    let genuine = Envelope::seal(&author, Address::SETTINGS, &write(&[], "name", 1));
    for index in 0..genuine.len() {
        let mut altered = genuine.clone();
        altered[index] ^= 1;
        let verdict = Envelope::parse(&altered).and_then(|parsed| admit(&author.incident, &parsed, &author.credential));
        assert!(verdict.is_err(), "byte {index}");
    }
}

#[test]
fn oversized_nested_and_expanding_changes_are_refused_by_cause() {
    let victim = member(&Identity::found().unwrap(), Role::Victim);
    let refusal = |change: &[u8]| admitted(&victim, Address::member(victim.id()), change).unwrap_err().to_string();
    assert!(refusal(&write(&[], "note", "x".repeat(9_000))).contains("too large"));

    let mut nested = AutoCommit::new();
    nested.put_object(ROOT, "list", ObjType::List).unwrap();
    assert!(refusal(nested.get_last_local_change().unwrap().raw_bytes()).contains("more than set keys"));

    // One action column, whose one run claims 2⁶² operations.
    let run = [0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0xc0, 0x00, 0x01];
    let body = [[0, 1, 9, 1, 1, 0, 0, 0, 1, 0x42, run.len() as u8].as_slice(), &run].concat();
    let bomb = [[0x85, 0x6f, 0x4a, 0x83, 0, 0, 0, 0, 1, body.len() as u8].as_slice(), &body].concat();
    assert!(refusal(&bomb).contains("over 256 writes"));
}

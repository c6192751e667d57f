//! Fifty devices run the real store and sync code on a network that does its worst. `AQALA_SEEDS=0..1000` chooses
//! the seeds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use fastrand::Rng;

use super::session::Session;
use super::*;
use crate::case::{Delivery, Request};
use crate::device::tests::convergence::{act_at_random, set_any_clock, timeless};
use crate::geo::Bounds;
use crate::{BlobId, CaseId, Error};

const STEPS: usize = 1_200;
/// With the founder, who is device 0.
const CAST: [(Role, usize); 4] = [(Role::Coordinator, 1), (Role::Rescuer, 8), (Role::Reporter, 4), (Role::Victim, 36)];
const STAFF: usize = 10;

struct Node {
    responder: Arc<Responder>,
    backup: Option<PathBuf>,
    island: u8,
}

struct Contact {
    caller: usize,
    answerer: usize,
    session: Session,
}

#[derive(Clone)]
struct Message {
    contact: usize,
    ends: (usize, usize),
    is_ask: bool,
    bytes: Vec<u8>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Debug, Clone, Copy)]
enum Item {
    Change(ChangeId),
    Blob(BlobId),
}

struct Simulation {
    world: World,
    rng: Rng,
    nodes: Vec<Node>,
    contacts: BTreeMap<usize, Contact>,
    in_flight: Vec<Message>,
    /// Written by an action that returned, and not since wiped from every disk by restores.
    confirmed: BTreeSet<Item>,
    once_at_a_coordinator: BTreeSet<CaseId>,
    events: BTreeMap<&'static str, usize>,
}

fn items(device: &Device) -> BTreeSet<Item> {
    let scope = Scope { role: Role::Coordinator, device: None, area: None };
    let read = device.read(|ledger| {
        let mut items: BTreeSet<Item> =
            ledger.db.change_ids(&scope, false)?.into_iter().map(|(id, _)| Item::Change(id)).collect();
        ledger.db.feed_blobs(&scope, 0, NO_ORIGIN, |blob| Ok(items.insert(Item::Blob(blob.id))))?;
        Ok(items)
    });
    read.unwrap()
}

impl Simulation {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        crate::random::SEEDED.set(Some(rng.fork()));
        let world = World::new();
        let links = CAST.iter().flat_map(|&(role, count)| vec![world.link(role); count]);
        let devices = [world.relay.clone()].into_iter().chain(links.map(|link| world.join_with(&link)));
        let nodes: Vec<Node> = devices
            .map(|device| Node { responder: Arc::new(Responder::new(device)), backup: None, island: 0 })
            .collect();
        nodes.iter().for_each(|node| set_any_clock(node.responder.device(), &mut rng));
        let (contacts, in_flight, confirmed, once_at_a_coordinator, events) = Default::default();
        Self { world, rng, nodes, contacts, in_flight, confirmed, once_at_a_coordinator, events }
    }

    fn device(&self, node: usize) -> Arc<Device> {
        self.nodes[node].responder.device().clone()
    }

    /// Staff as often as everyone else together, and the relay most of all.
    fn anyone(&mut self) -> usize {
        let among = self.rng.choice([1, STAFF, STAFF, self.nodes.len(), self.nodes.len()]).unwrap();
        self.rng.usize(..among)
    }

    fn count(&mut self, event: &'static str) {
        *self.events.entry(event).or_default() += 1;
    }

    fn step(&mut self, number: usize) {
        let (node, other) = (self.anyone(), self.anyone());
        let device = self.device(node);
        match self.rng.u8(..200) {
            ..24 => {
                let before = items(&device);
                act_at_random(&device, &mut self.rng);
                self.confirmed.extend(items(&device).difference(&before));
            }
            24..46 if node != other => {
                let session = Session::new(&device, peer(&self.device(other)), &SyncOptions::default()).unwrap();
                self.contacts.insert(number, Contact { caller: node, answerer: other, session });
                self.ask(number);
            }
            46..50 if node != other => self.cut_link(node, other),
            50..62 => {
                let impatient = self.rng.choice(self.contacts.keys().copied());
                impatient.into_iter().for_each(|contact| self.ask(contact));
            }
            62..64 => self.restart(node, Arc::new(Device::open(folder_of(&device)).unwrap()), "crashes"),
            64..68 => {
                let backup = self.nodes[node].backup.get_or_insert_with(|| self.world.path());
                device.backup(backup).unwrap();
            }
            68..71 => self.restore(node),
            71..74 => set_any_clock(&device, &mut self.rng),
            74 => {
                let islands = self.rng.u8(1..=3);
                self.nodes.iter_mut().for_each(|node| node.island = self.rng.u8(..islands));
                self.count("partitions");
            }
            75 => device
                .set_sync_area(self.rng.bool().then_some(Bounds { south: 37.0, west: 54.0, north: 38.0, east: 54.46 }))
                .unwrap(),
            _ if !self.in_flight.is_empty() => self.carry(),
            _ => {}
        }
    }

    fn ask(&mut self, number: usize) {
        let contact = self.contacts.get_mut(&number).unwrap();
        let ends = (contact.caller, contact.answerer);
        match contact.session.ask(self.nodes[ends.0].responder.device()).unwrap() {
            Some(bytes) => self.in_flight.push(Message { contact: number, ends, is_ask: true, bytes }),
            None => {
                self.contacts.remove(&number);
                self.count("finished contacts");
                self.check_deliveries(ends.0);
            }
        }
    }

    /// Any message may be next, which reorders them.
    fn carry(&mut self) {
        let message = self.in_flight.swap_remove(self.rng.usize(..self.in_flight.len()));
        let (caller, answerer) = message.ends;
        if self.nodes[caller].island != self.nodes[answerer].island || self.rng.u8(..10) == 0 {
            return self.count("lost messages");
        }
        if self.rng.u8(..10) == 0 {
            self.in_flight.push(message.clone());
            self.count("repeated messages");
        }
        if message.is_ask {
            let bytes =
                self.nodes[answerer].responder.answer(&peer(&self.device(caller)), None, &message.bytes).unwrap();
            return self.in_flight.push(Message { is_ask: false, bytes, ..message });
        }
        let (device, elapsed) = (self.device(caller), Duration::from_millis(self.rng.u64(100..30_000)));
        let Some(Contact { session, .. }) = self.contacts.get_mut(&message.contact) else { return };
        let rounds = session.report.round_trips;
        match session.hear(&device, &message.bytes, elapsed) {
            Ok(()) if session.report.round_trips == rounds => self.count("late answers"),
            Ok(()) => self.ask(message.contact),
            // The other side was restored twice within the contact.
            Err(Error::Network { .. }) => drop(self.contacts.remove(&message.contact)),
            Err(error) => panic!("{error}"),
        }
    }

    /// A stream through TLS that ends after some number of bytes, wherever that falls.
    fn cut_link(&mut self, caller: usize, answerer: usize) {
        let calling = Link::call(self.device(caller), &SyncOptions::default()).unwrap();
        let mut ends = [calling, Link::answer(self.nodes[answerer].responder.clone()).unwrap()];
        let (mut left, mut bytes) = (self.rng.usize(1_500..9_000), Vec::new());
        for turn in (0..2).cycle() {
            bytes.truncate(left);
            left -= bytes.len();
            bytes = ends[turn].step(&bytes).unwrap();
            if left == 0 || ends[0].is_finished() {
                break;
            }
        }
        if left == 0 {
            self.count("cuts in mid-message");
        }
        self.check_deliveries(caller);
    }

    fn restart(&mut self, node: usize, device: Arc<Device>, event: &'static str) {
        self.contacts.retain(|_, contact| contact.caller != node);
        self.device(node).pause();
        set_any_clock(&device, &mut self.rng);
        self.nodes[node].responder = Arc::new(Responder::new(device));
        self.count(event);
    }

    fn restore(&mut self, node: usize) {
        let Some(backup) = self.nodes[node].backup.clone() else { return };
        self.note_coordinators();
        let before = items(&self.device(node));
        self.restart(node, put_back(&self.device(node), &backup), "restores");
        let elsewhere: BTreeSet<Item> = (0..self.nodes.len()).flat_map(|node| items(&self.device(node))).collect();
        self.confirmed.retain(|item| !before.contains(item) || elsewhere.contains(item));
    }

    fn note_coordinators(&mut self) {
        for coordinator in [self.device(0), self.device(1)] {
            self.once_at_a_coordinator
                .extend(coordinator.read(|ledger| ledger.db.all_cases()).unwrap().iter().map(|case| case.id));
        }
    }

    /// "Delivered" must never be said of what no coordinator has had.
    fn check_deliveries(&mut self, node: usize) {
        self.note_coordinators();
        for request in self.device(node).requests(None).unwrap() {
            assert!(request.delivery != Delivery::Delivered || self.once_at_a_coordinator.contains(&request.id));
        }
    }

    /// The network heals, and everyone syncs with the relay twice.
    fn settle(&self) {
        let relay = &self.nodes[0].responder;
        for device in (0..2).flat_map(|_| 1..self.nodes.len()).map(|node| self.device(node)) {
            device.set_sync_area(None).unwrap();
            let mut session = Session::new(&device, peer(relay.device()), &SyncOptions::default()).unwrap();
            while let Some(ask) = session.ask(&device).unwrap() {
                session.hear(&device, &relay.answer(&peer(&device), None, &ask).unwrap(), Duration::ZERO).unwrap();
            }
        }
    }

    fn check_convergence(&self) {
        let relay = self.device(0);
        let at_relay = items(&relay);
        assert_eq!(self.confirmed.difference(&at_relay).next(), None, "lost");
        let views = |device: &Device| -> BTreeMap<CaseId, Request> {
            device.requests(None).unwrap().into_iter().map(|request| (request.id, timeless(request))).collect()
        };
        let order = |device: &Device| device.hazards().unwrap().iter().map(|hazard| hazard.id).collect::<Vec<_>>();
        let (all_views, hazards) = (views(&relay), order(&relay));
        for (node, device) in (1..self.nodes.len()).map(|node| (node, self.device(node))) {
            let mut expected = all_views.clone();
            expected.retain(|_, request| node < STAFF || request.creator == device.id());
            assert_eq!(views(&device), expected, "device {node}");
            assert_eq!(order(&device), hazards, "device {node}");
            assert!(node >= STAFF || items(&device) == at_relay, "device {node} differs from the relay");
            let status = device.status().unwrap();
            assert_eq!((status.pending, status.pending_blobs, status.refused), (0, 0, vec![]), "device {node}");
        }
    }
}

/// Returns how often each thing happened.
fn simulate(seed: u64) -> BTreeMap<&'static str, usize> {
    let mut simulation = Simulation::new(seed);
    (0..STEPS).for_each(|number| simulation.step(number));
    simulation.settle();
    simulation.check_convergence();
    simulation.events.insert("confirmed changes and blobs", simulation.confirmed.len());
    simulation.events
}

#[test]
fn nothing_confirmed_is_lost_and_all_converge() {
    let seeds = std::env::var("AQALA_SEEDS").unwrap_or_else(|_| "0..4".to_owned());
    let (first, end) = seeds.split_once("..").expect("AQALA_SEEDS is FIRST..END");
    let mut totals = BTreeMap::<&str, usize>::new();
    let mut failed = Vec::new();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        println!("seed {seed}");
        match std::panic::catch_unwind(|| simulate(seed)) {
            Ok(events) => events.into_iter().for_each(|(event, count)| *totals.entry(event).or_default() += count),
            Err(_) => failed.push(seed),
        }
    }
    println!("{totals:?}");
    assert!(failed.is_empty(), "seeds {failed:?} failed");
    assert_eq!(totals.len(), 9, "some kind of fault never happened");
}

//! Sync through a loopback proxy that behaves like 2G.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::{sleep, spawn};
use std::time::{Duration, Instant};

use crate::harness::{Incident, text};

const BYTES_PER_SECOND: f64 = 2_500.0;
const ONE_WAY: Duration = Duration::from_millis(400);
const BETWEEN_CUTS: Duration = Duration::from_secs(20);

#[derive(Default)]
struct Air {
    sockets: Mutex<Vec<TcpStream>>,
    cuts: AtomicU32,
    /// Makes everything a hundred times quicker, cuts included.
    hurried: AtomicBool,
    stopped: AtomicBool,
}

impl Air {
    fn scaled(&self, time: Duration) -> Duration {
        if self.hurried.load(Relaxed) { time / 100 } else { time }
    }

    fn serve(self: Arc<Self>, listener: TcpListener, relay: String) {
        listener.set_nonblocking(true).unwrap();
        let mut last_cut = None;
        while !self.stopped.load(Relaxed) {
            if let Ok((near, _)) = listener.accept() {
                last_cut.get_or_insert_with(Instant::now);
                let far = TcpStream::connect(&relay).unwrap();
                near.set_nonblocking(false).unwrap();
                self.sockets.lock().unwrap().extend([&near, &far].map(|socket| socket.try_clone().unwrap()));
                self.clone().carry(near.try_clone().unwrap(), far.try_clone().unwrap());
                self.clone().carry(far, near);
            }
            if last_cut.take_if(|last| last.elapsed() >= self.scaled(BETWEEN_CUTS)).is_some() {
                self.sockets.lock().unwrap().drain(..).for_each(|socket| drop(socket.shutdown(Shutdown::Both)));
                self.cuts.fetch_add(1, Relaxed);
                last_cut = (!self.hurried.load(Relaxed)).then(Instant::now);
            }
            sleep(Duration::from_millis(2));
        }
    }

    fn carry(self: Arc<Self>, mut from: TcpStream, mut to: TcpStream) {
        let (packets, arrivals) = mpsc::channel::<(Instant, Vec<u8>)>();
        to.set_nodelay(true).unwrap();
        spawn(move || {
            // TCP's own handshake takes a round trip.
            let (mut free_at, mut packet) = (Instant::now() + self.scaled(2 * ONE_WAY), [0; 500]);
            while let Ok(length @ 1..) = from.read(&mut packet) {
                free_at = free_at.max(Instant::now())
                    + self.scaled(Duration::from_secs_f64(length as f64 / BYTES_PER_SECOND));
                let _ = packets.send((free_at + self.scaled(ONE_WAY), packet[..length].to_vec()));
            }
        });
        spawn(move || {
            let _ = arrivals.iter().try_for_each(|(due, packet)| {
                sleep(due.saturating_duration_since(Instant::now()));
                to.write_all(&packet)
            });
            let _ = to.shutdown(Shutdown::Both);
        });
    }
}

/// The photos are `side` pixels square. After the first cut the link is hurried, unless it is to stay slow.
fn urgent_behind_forty_photos(side: u32, stay_slow: bool) {
    let incident = Incident::new();
    let reporter = incident.join("reporter", "reporter");
    let mut photos = Vec::new();
    for number in 0..20 {
        let [first, second] = [0, 100].map(|offset| incident.photo(number + offset, side));
        let report = reporter.run(&format!("report --at 37,54 --code 31 --value 40 --photo {first} --photo {second}"));
        photos.extend(report["photos"].as_array().unwrap().iter().map(text));
    }
    let urgent = reporter.id_of("request --at 37,54 --need medical=10");

    let (air, listener) = (Arc::new(Air::default()), TcpListener::bind("127.0.0.1:0").unwrap());
    let sync = format!("sync --url https://{}", listener.local_addr().unwrap());
    let (serving, relay) = (air.clone(), incident.server.address().to_owned());
    spawn(move || serving.serve(listener, relay));
    let (began, mut first_sync) = (Instant::now(), reporter.spawn(&sync));
    while !incident.relay.ids().contains(&urgent) {
        assert_eq!(air.cuts.load(Relaxed), 0, "the urgent request missed the first contact");
        sleep(Duration::from_millis(200));
    }
    println!("the urgent request arrived after {:.1?}", began.elapsed());
    while air.cuts.load(Relaxed) == 0 {
        sleep(Duration::from_millis(200));
    }
    assert_ne!(incident.relay.run("status")["awaited_blobs"], 0);

    air.hurried.store(!stay_slow, Relaxed);
    let finished = first_sync.0.wait().unwrap().success();
    assert!(finished || (0..200).any(|_| reporter.attempt(&sync).is_ok()));
    air.stopped.store(true, Relaxed);
    let saved = |photo| {
        incident.relay.run(&format!("photo {photo} --out {}", incident.path("saved.jpg")))["bytes"].as_i64().unwrap()
    };
    let bytes: i64 = photos.iter().map(saved).sum();
    println!(
        "40 photos of {bytes} bytes in all arrived after {:.0?} and {} cuts",
        began.elapsed(),
        air.cuts.load(Relaxed)
    );
}

#[test]
fn an_urgent_request_overtakes_forty_photos_on_2g_and_they_all_follow() {
    urgent_behind_forty_photos(100, false);
}

/// Each photo is larger than one contact can carry.
#[test]
#[ignore = "takes an hour; run with --ignored"]
fn forty_photos_arrive_though_the_link_stays_at_2g() {
    urgent_behind_forty_photos(250, true);
}

#[test]
fn a_deadline_ends_a_sync_with_a_relay_that_never_answers() {
    let (incident, silent) = (Incident::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let sync = format!("sync --seconds 1 --url https://{}", silent.local_addr().unwrap());
    incident.join("victim", "victim").fails(&sync, "did not answer in time");
}

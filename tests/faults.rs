//! Kills and a full disk.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::harness::{Incident, Running, Unit, text};

/// What the process printed, if it got that far, and whether a signal ended it.
fn outcome(mut process: Running) -> (Option<Value>, bool) {
    let printed = std::io::read_to_string(process.0.stdout.take().unwrap()).unwrap();
    (serde_json::from_str(&printed).ok(), process.0.wait().unwrap().code().is_none())
}

fn cases(unit: &Unit) -> BTreeSet<String> {
    let reports = unit.run("reports");
    reports.as_array().unwrap().iter().map(|report| text(&report["id"])).chain(unit.ids()).collect()
}

/// `AQALA_KILLS` sets how many. A kill counts only if the command was still running.
#[test]
fn nothing_confirmed_is_lost_to_kills_during_writes_and_syncs() {
    let wanted: usize = std::env::var("AQALA_KILLS").map_or(60, |kills| kills.parse().unwrap());
    let mut incident = Incident::new();
    let phones = ["reporter", "rescuer"].map(|role| incident.join(role, role));
    let report = format!("report --at 37,54 --code 31 --value 40 --photo {}", incident.photo(1, 120));
    let (mut rng, mut kills) = (fastrand::Rng::with_seed(2019), [0; 3]);
    let (mut confirmed, mut acknowledged) = ([BTreeSet::new(), BTreeSet::new()], BTreeSet::new());
    // Kills are aimed within the time that each command last took, so that they land on any machine.
    let mut takes = [Duration::ZERO; 3];

    while kills.iter().sum::<usize>() < wanted {
        let (phone, action) = (rng.usize(..2), rng.choice([0, 1, 2, 2]).unwrap());
        let sync = format!("sync --url {}", incident.server.url);
        let (began, mut process) = (
            Instant::now(),
            phones[phone].spawn(["request --at 37,54 --need medical=8 --note roof", &report, &sync][action]),
        );
        let spared = takes[action].is_zero() || rng.u8(..3) == 0;
        let relay_dies = !spared && action == 2 && rng.bool();
        if !spared {
            std::thread::sleep(takes[action].mul_f64(0.2 + 0.8 * rng.f64()));
            if relay_dies {
                kills[2] += usize::from(process.0.try_wait().unwrap().is_none());
                incident.server.process.kill();
                // What the relay has acknowledged must be there before any phone can refill it.
                assert!(cases(&incident.relay).is_superset(&acknowledged));
                incident.server = incident.relay.serve(&format!("--listen {}", incident.server.address()));
            } else {
                process.0.kill().unwrap();
            }
        }
        let (printed, killed) = outcome(process);
        kills[usize::from(action == 2)] += usize::from(killed);
        if spared {
            assert!(printed.is_some(), "a command failed after a kill");
            takes[action] = began.elapsed();
        }
        match printed {
            Some(report) if action == 2 => {
                assert_eq!(report["peer_was_restored"], false);
                acknowledged.extend(confirmed[phone].iter().cloned());
            }
            Some(saved) => drop(confirmed[phone].insert(text(&saved["id"]))),
            None => {}
        }
    }

    println!(
        "kills of writes, of syncs and of the relay: {kills:?}; confirmed: {}",
        confirmed[0].len() + confirmed[1].len()
    );
    for (phone, confirmed) in phones.iter().zip(&confirmed) {
        assert!(!confirmed.is_empty() && cases(phone).is_superset(confirmed));
        phone.run("sync");
    }
    for unit in phones.iter().chain([&incident.relay]) {
        unit.run("check");
    }
    assert!(confirmed.iter().all(|confirmed| cases(&incident.relay).is_superset(confirmed)));
    assert_eq!(
        (incident.relay.run("status")["awaited_blobs"].as_i64(), incident.relay.digest()),
        (Some(0), phones[1].digest())
    );
}

/// Fills the small disk to its last byte, until dropped.
fn fill(disk: &Path) -> tempfile::NamedTempFile {
    let mut filler = tempfile::NamedTempFile::new_in(disk).unwrap();
    assert!((0..8_192).any(|_| filler.write_all(&[1; 4_096]).is_err()), "the disk is over 32 MB");
    filler
}

#[test]
#[ignore = "needs a small disk, which tests/full-disk mounts"]
fn a_full_disk_loses_nothing_and_leaves_room_for_a_call_for_help() {
    let disk = std::path::PathBuf::from(std::env::var("AQALA_SMALL_DISK").unwrap());
    let (incident, roomy) = (Incident::within(&disk, ""), Incident::new());
    let cramped = incident.join("reporter", "cramped");
    let sender = Unit(roomy.path("sender").into());
    sender.run(&format!("join {}", incident.link("reporter")));
    let ask = "request --at 37,54 --need medical=8 --note roof";
    let report = format!(
        "report --at 37,54 --code 31 --value 40 --photo {} --photo {}",
        roomy.photo(1, 800),
        roomy.photo(2, 800)
    );

    let filler = fill(&disk);
    let mut confirmed = BTreeSet::from([cramped.id_of(ask)]);
    let second_filler = fill(&disk);
    for command in [&report, ask, &report] {
        match cramped.attempt(command) {
            Ok(saved) => drop(confirmed.insert(text(&saved["id"]))),
            Err(error) => assert!(error.contains("the disk is full"), "{error}"),
        }
    }
    assert!(confirmed.len() < 4, "the disk never filled");

    confirmed.extend([sender.id_of(ask), sender.id_of(&report)]);
    let _ = sender.attempt("sync");
    let status = sender.run("status");
    assert!(
        status["pending"] != 0 || status["pending_blobs"] != 0,
        "a full relay acknowledged what it could not store"
    );

    drop((filler, second_filler));
    for unit in [&cramped, &sender] {
        unit.run("sync");
        unit.run("check");
    }
    assert_eq!((cases(&incident.relay), incident.relay.run("status")["awaited_blobs"].as_i64()), (confirmed, Some(0)));
    incident.relay.run("check");
}

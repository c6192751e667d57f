//! The published values, and what our cone promises.

use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::geo::Shape;
use crate::route::{Basis, Hazard, HazardKind};
use crate::testing::seeded;

#[test]
fn the_published_cone_gives_the_worked_values() {
    let rows = [
        ([[2.0, 0.0], [8.0, 7.0], [0.0, 0.0], [5.0, 4.0]], [3.0, 6.0], 120.0, [76.0, 15.0, 0.62844]),
        ([[0.0, 0.0], [5.0, 5.0], [0.0, 0.0], [0.0, 0.0]], [0.0, 0.0], 10.0, [25.0, 0.0, 2.5]),
        ([[0.0, 0.0], [5.0, 10.0], [0.0, 0.0], [0.0, 0.0]], [0.0, 0.0], 10.0, [50.0, 25.0, 1.85695]),
    ];
    for (dimensions, fatigues, metres, [suitability, mismatch, score]) in rows {
        let cone = paper_cone(&dimensions, fatigues, None);
        assert_eq!((cone.suitability, cone.mismatch), (suitability, mismatch));
        assert!((cone.score(metres) - score).abs() < 5e-6, "{}", cone.score(metres));
    }
    assert_eq!(paper_cone(&rows[0].0, [3.0, 6.0], Some(&[1.0, 2.0, 7.0, 0.0])).suitability, 18.0 * 76.0);
    assert_eq!(paper_cone(&[[5.0, 5.0]], [0.0; 2], None).score(0.0), 25.0);
}

#[test]
fn the_published_cone_puts_the_graver_case_second_and_ours_does_not() {
    let world = World::of([job(1, at(10.0, 0.0), MEDICAL, 5), job(2, at(0.0, 10.0), MEDICAL, 10)]);
    let medic = Rescuer { skills: [(MEDICAL, 5)].into_iter().collect(), ..walker(1, CENTRE) };
    let published = world.scene().rank(&medic, Method::Paper, 9, Language::English).unwrap();
    let scores: Vec<_> = published.iter().map(|offer| (number(offer.id), (offer.score * 1e3).round())).collect();
    assert_eq!(scores, [(1, 2_500.0), (2, 1_857.0)]);
    assert_eq!(world.order(&medic), [2, 1]);
}

prop_compose! {
    fn jobs()(seed: u64) -> Job {
        any_job(1, &mut fastrand::Rng::with_seed(seed), 10_000.0)
    }
}

prop_compose! {
    fn rescuers()(levels in prop::array::uniform5(1..=10), fatigue in 0.0..=10.0, mode in 0..3usize) -> Rescuer {
        Rescuer { skills: NEEDS.into_iter().zip(levels).collect(), fatigue, mode: Mode::ALL[mode], ..walker(1, CENTRE) }
    }
}

fn score(job: &Job, rescuer: &Rescuer) -> f64 {
    World::of([job.clone()]).offers(rescuer)[0].score
}

fn further(job: &Job, metres: f64) -> Job {
    let position = CENTRE.moved(CENTRE.bearing_to(job.position), CENTRE.metres_to(job.position) + metres);
    Job { id: case(2), position, ..job.clone() }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_score_rises_with_severity_people_waiting_and_skill(job in jobs(), rescuer in rescuers(), more in 1..=3) {
        let before = score(&job, &rescuer);
        let mut graver = job.clone();
        graver.needs[0].severity += more;
        let crowded = Job { people: job.people + more, ..job.clone() };
        let older = Job { asked_at: job.asked_at - i64::from(more) * 60, ..job.clone() };
        for changed in [graver, crowded, older] {
            prop_assert!(score(&changed, &rescuer) > before);
        }
        let expert = Rescuer { skills: NEEDS.into_iter().map(|code| (code, 10)).collect(), ..rescuer.clone() };
        let novice = Rescuer { skills: NEEDS.into_iter().map(|code| (code, 1)).collect(), ..rescuer.clone() };
        let (most, least) = (score(&job, &expert), score(&job, &novice));
        prop_assert!(least <= before && before <= most && least < most);
    }

    #[test]
    fn a_score_falls_with_travel_time(job in jobs(), rescuer in rescuers(), metres in 1.0..50_000.0) {
        prop_assert!(score(&further(&job, metres), &rescuer) < score(&job, &rescuer));
    }

    #[test]
    fn a_life_at_risk_outranks_any_number_of_nearby_parcels(
        rescuer in rescuers(),
        (code, severity) in prop::sample::select(vec![(MEDICAL, 7), (TRANSFER, 8), (DEBRIS, 7), (MEDICAL, 10)]),
        metres in 0.0..40_000.0, people in 1..100_000, waited in 0..10_000 * HOUR,
    ) {
        let parcel = |number| Job { people, asked_at: NOW - waited, ..job(number, CENTRE, FOOD, 10) };
        let mut world = World::of((1..30).map(parcel));
        world.sync(&rescuer);
        world.backlog.set(job(0, at(metres, 0.0), code, severity));
        prop_assert_eq!(world.order(&rescuer)[0], 0);
    }

    #[test]
    fn a_tired_rescuer_is_never_sent_further(seed: u64, rescuer in rescuers(), share in 0.0..1.0) {
        let mut random = fastrand::Rng::with_seed(seed);
        let world = World::of((0..30).map(|number| any_job(number, &mut random, 6_000.0)));
        let fresher = Rescuer { fatigue: rescuer.fatigue * share, ..rescuer.clone() };
        prop_assert!(world.offers(&rescuer)[0].seconds <= world.offers(&fresher)[0].seconds);
    }

    #[test]
    fn nobody_is_offered_work_without_skill_or_stock(
        job in jobs(), levels in prop::array::uniform5(0..=1), parcels in 0..=1, drugs in 0..=1,
    ) {
        let skills: Skills = NEEDS.into_iter().zip(levels).collect();
        let rescuer = Rescuer { skills, stock: [(PARCELS, parcels), (DRUGS, drugs)].into(), ..walker(1, CENTRE) };
        let able = |&code: &i32| {
            rescuer.skills.level(code) > 0 && (code != FOOD || parcels > 0) && (code != MEDICAL || drugs > 0)
        };
        let expected: Vec<i32> = job.needs.iter().map(|need| need.code).filter(able).collect();
        let offered: Vec<_> = World::of([job]).offers(&rescuer).into_iter().map(|offer| offer.needs).collect();
        prop_assert_eq!(offered, Vec::from_iter((!expected.is_empty()).then_some(expected)));
    }

    #[test]
    fn nobody_is_offered_work_with_no_way_through(job in jobs(), rescuer in rescuers()) {
        let job = further(&job, 500.0);
        let mut world = World::of([job.clone()]);
        prop_assert_eq!(world.order(&rescuer), [2]);
        let lake = Shape::Circle { centre: job.position, radius: 400.0 };
        world.router.set_hazards(&[Hazard::new(case(9), HazardKind::Flood, Some(200), lake, NOW)]);
        prop_assert!(world.order(&rescuer).is_empty());
    }

    #[test]
    fn silence_never_lowers_a_request(job in jobs(), rescuer in rescuers(), quiet in 0..1_000 * HOUR) {
        let mut world = World::of([job]);
        let before = world.offers(&rescuer)[0].score;
        world.now += quiet;
        prop_assert!(world.offers(&rescuer)[0].score >= before);
    }

    /// A stream of graver, nearer requests, which would starve it for ever under the published cone.
    #[test]
    fn nothing_waits_for_ever(rescuer in rescuers(), severity in 1..=5, metres in 0.0..500.0) {
        let mut world = World::of([job(1, at(metres, 0.0), FOOD, severity)]);
        let served = (0..30 * 24).any(|_| {
            world.now += HOUR;
            world.backlog.set(Job { asked_at: world.now, ..job(2, CENTRE, FOOD, 6) });
            world.order(&rescuer)[0] == 1
        });
        prop_assert!(served);
    }

    #[test]
    fn every_offer_carries_its_reasons_in_each_language(job in jobs(), rescuer in rescuers(), paper: bool) {
        let world = World::of([job.clone()]);
        let mut seen = HashSet::new();
        for &language in Language::ALL {
            let method = if paper { Method::Paper } else { Method::Cone };
            let reasons = world.scene().rank(&rescuer, method, 1, language).unwrap().remove(0).reasons;
            let count = |test: fn(Why) -> bool| reasons.iter().filter(|reason| test(reason.why)).count();
            let counts = (count(|why| matches!(why, Why::Need { .. })), count(|why| matches!(why, Why::Travel { .. })));
            prop_assert_eq!(counts, (job.needs.len(), 1));
            prop_assert!(reasons.into_iter().all(|reason| seen.insert(reason.text)));
        }
    }
}

#[test]
fn tiredness_turns_the_choice_to_nearer_work() {
    let world = World::of([job(1, at(100.0, 0.0), FOOD, 3), job(2, at(1_000.0, 0.0), FOOD, 9)]);
    assert_eq!(world.order(&walker(1, CENTRE)), [2, 1]);
    assert_eq!(world.order(&Rescuer { fatigue: 9.0, ..walker(1, CENTRE) }), [1, 2]);
}

#[test]
fn light_debris_over_someone_gravely_hurt_is_critical_and_says_why() {
    let needs = vec![JobNeed::open(DEBRIS, 2), JobNeed { waiting: true, ..JobNeed::open(MEDICAL, 9) }];
    let world = World::of([Job::new(case(1), at(0.0, 10.0), 4, NOW - 5 * HOUR, needs)]);
    let rescuer = Rescuer { fatigue: 6.2, ..walker(1, CENTRE) };
    let offer = world.offers(&rescuer).remove(0);
    assert_eq!((offer.needs.as_slice(), offer.critical, offer.basis), (&[DEBRIS][..], true, Basis::StraightLine));
    let expected = [
        "A life is at risk",
        "Trapped under debris: severity 2, your skill 5",
        "Waiting on this: Medical help, severity 9",
        "4 people",
        "Waiting for 5 h",
        "About 1 min away in a straight line",
        "Your fatigue is 6 of 10, so nearer work comes first",
    ];
    assert_eq!(texts(&offer), expected);
    let persian = world.scene().rank(&rescuer, Method::Cone, 1, Language::Persian).unwrap();
    assert_eq!(texts(&persian[0])[3], "۴ نفر");
    let json = serde_json::to_value(&offer.reasons[3]).unwrap();
    assert_eq!(json, serde_json::json!({"kind": "people", "count": 4, "text": "4 people"}));
}

#[test]
fn a_request_that_names_no_need_is_anyones() {
    let medic = Rescuer { skills: [(MEDICAL, 9)].into_iter().collect(), ..walker(1, CENTRE) };
    let offers = World::of([job(1, CENTRE, 0, 5)]).offers(&medic);
    assert_eq!(texts(&offers[0])[0], "Need not stated: severity 5, your skill 5");
}

#[test]
fn stock_counts_whether_carried_at_a_depot_or_never_recorded() {
    let mut world = World::of([Job { people: 6, ..job(1, at(300.0, 0.0), FOOD, 5) }]);
    let carrying = |count| Rescuer { stock: [(PARCELS, count)].into(), ..walker(1, CENTRE) };
    assert_eq!(world.order(&walker(1, CENTRE)), [1]);
    assert_eq!(world.order(&Rescuer { stock: [(DRUGS, 0)].into(), ..walker(1, CENTRE) }), [1]);
    assert!(texts(&world.offers(&carrying(2))[0]).contains(&"Food and water: you carry only 2"));
    assert!(world.order(&carrying(0)).is_empty());

    let depot = |number, north, resource, count| Depot::new(case(number), at(0.0, north), resource, count);
    world.depots = vec![
        depot(7, 900.0, PARCELS, 50),
        depot(8, 400.0, PARCELS, 50),
        depot(9, 9.0, PARCELS, 0),
        depot(6, 9.0, DRUGS, 5),
    ];
    let offer = world.offers(&carrying(0)).remove(0);
    assert_eq!((offer.depot, offer.metres.round()), (Some(case(8)), 900.0));
    assert_eq!(world.offers(&carrying(6))[0].depot, None);
}

#[test]
fn wild_clocks_and_bad_input_do_no_harm() {
    let times = [i64::MIN, 0, i64::MAX];
    let mut world = World::of((0..3).map(|index| Job { asked_at: times[index], ..job(index, CENTRE, FOOD, 5) }));
    for now in times {
        world.now = now;
        world.sync(&walker(1, CENTRE));
        let offers = world.offers(&walker(1, CENTRE));
        assert!(offers.len() == 3 && offers.iter().all(|offer| offer.score.is_finite()));
    }
    let refusal = |rescuer| world.scene().rank(&rescuer, Method::Cone, 1, Language::English).unwrap_err().to_string();
    assert!(refusal(walker(1, Position { lat: 91.0, lon: 0.0 })).contains("latitude"));
    assert!(refusal(Rescuer { fatigue: f64::NAN, ..walker(1, CENTRE) }).contains("fatigue"));
    assert!("best".parse::<Method>().unwrap_err().to_string().contains("cone or paper"));
}

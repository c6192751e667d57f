//! Durations and fatigue.

use super::*;

fn attempt(code: i32, start_minute: i64, minutes: i64, finished: bool) -> Attempt {
    Attempt::new(code, NOW + start_minute * 60, NOW + (start_minute + minutes) * 60, finished)
}

fn food_minutes(attempts: &[Attempt]) -> f64 {
    let (mut experience, codebook) = (Experience::default(), Codebook::default());
    attempts.iter().for_each(|attempt| experience.record(attempt, &codebook));
    experience.work_seconds(FOOD, &codebook) / 60.0
}

#[test]
fn records_move_the_estimate_from_the_codebook_to_the_field() {
    assert_eq!(food_minutes(&[]), 10.0);
    assert_eq!(food_minutes(&[attempt(MEDICAL, 0, 30, true)]), 10.0);
    assert_eq!(food_minutes(&[attempt(FOOD, 0, 30, true); 5]), 20.0);
    assert_eq!(food_minutes(&[attempt(FOOD, 0, 30, true); 95]), 29.0);
    assert_eq!(food_minutes(&[Attempt { travel_seconds: 600, ..attempt(FOOD, 0, 30, true) }; 5]), 15.0);
    assert_eq!(food_minutes(&[attempt(FOOD, 0, 15, false)]), 13.0);
}

#[test]
fn late_taps_and_clock_jumps_teach_little() {
    assert_eq!(food_minutes(&[attempt(FOOD, 0, 0, true), attempt(FOOD, 0, -500, true)]), 10.0);
    assert_eq!(food_minutes(&[Attempt::new(FOOD, 0, NOW, true), Attempt::new(FOOD, i64::MIN, i64::MAX, true)]), 10.0);
    assert_eq!(food_minutes(&[attempt(FOOD, 0, 900, true)]), food_minutes(&[attempt(FOOD, 0, 60, true)]));
}

#[test]
fn slower_work_makes_a_shorter_tour_until_it_is_forgotten() {
    let mut world = World::of((0..200).map(|number| job(number, at(number as f64, 0.0), FOOD, 5)));
    let (rescuer, codebook, slow) = (walker(1, CENTRE), Codebook::default(), attempt(FOOD, 0, 50, true));
    let stops = |world: &World| world.scene().plan(&rescuer, &Shift::default()).unwrap().unwrap().stops.len();
    assert_eq!(stops(&world), 36);
    (0..5).for_each(|_| world.experience.record(&slow, &codebook));
    assert_eq!((stops(&world), world.offers(&rescuer)[0].work_seconds), (12, 1_800.0));
    (0..5).for_each(|_| world.experience.forget(&slow, &codebook));
    assert_eq!(stops(&world), 36);
}

#[test]
fn a_suspension_lowers_a_job_only_for_the_one_who_gave_up() {
    let (quitter, other) = (walker(1, CENTRE), walker(2, CENTRE));
    let suspended = Job { suspended_by: vec![quitter.id], ..job(1, at(50.0, 0.0), FOOD, 5) };
    let world = World::of([suspended, job(2, at(400.0, 0.0), FOOD, 5)]);
    assert_eq!((world.order(&quitter), world.order(&other)), (vec![2, 1], vec![1, 2]));
    assert!(texts(&world.offers(&other)[0]).contains(&"Suspended once"));
}

#[test]
fn fatigue_builds_with_work_and_falls_with_rest() {
    let codebook = Codebook::default();
    let mut digging = [attempt(DEBRIS, 120, 120, true), attempt(DEBRIS, 0, 120, true), attempt(FOOD, 30, 20, true)];
    let mut after = |hours: i64| fatigue_at(NOW + hours * HOUR, (1.0, NOW), &mut digging, &codebook);
    assert_eq!([0, 1, 4, 6, 12].map(&mut after), [1.0, 3.0, 9.0, 6.5, 0.0]);
    assert_eq!(after(-1_000), 1.0);
    // Saying how tired one is overrides the work before it.
    assert_eq!(fatigue_at(NOW + 4 * HOUR, (0.0, NOW + 3 * HOUR), &mut digging, &codebook), 2.0);
}

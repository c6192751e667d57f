use super::*;
use crate::case::MissionState::{Accepted, Closed, Done, Open, Waiting};
use crate::case::{MissionState, Outcome, Skill, Status};

struct Scene {
    world: World,
    victim: Arc<Device>,
    teams: [Arc<Device>; 2],
    id: CaseId,
}

impl Scene {
    fn new(needs: &[(i32, i32)]) -> Self {
        let world = World::new();
        let (victim, teams) = (world.join(Role::Victim), [(); 2].map(|()| world.join(Role::Rescuer)));
        let scene = Self { id: ask(&victim, needs).id, world, victim, teams };
        scene.sync();
        scene
    }

    fn sync(&self) -> Request {
        self.world.sync_all(&[&self.victim, &self.teams[0], &self.teams[1]]);
        self.world.relay.request(self.id).unwrap()
    }

    fn accept(&self, team: usize) -> Result<Request> {
        self.teams[team].accept(self.id, &Acceptance::default())
    }

    fn end(&self, team: usize, outcome: Outcome) -> Request {
        self.teams[team].complete(self.id, &Completion { outcome: Some(outcome), ..Default::default() }).unwrap()
    }

    /// Both accept while apart. Returns the holder and then the other.
    fn collide(&self) -> [&Arc<Device>; 2] {
        self.accept(0).unwrap();
        self.accept(1).unwrap();
        let holder = self.sync().missions[0].holder.unwrap();
        let mut teams = self.teams.each_ref();
        teams.sort_by_key(|team| team.id() != holder);
        teams
    }
}

fn states(request: &Request) -> Vec<MissionState> {
    request.missions.iter().map(|mission| mission.state).collect()
}

#[test]
fn each_step_of_a_chain_opens_the_next_while_food_runs_beside_it() {
    let scene = Scene::new(&[(FOOD, 3), (MEDICAL, 8), (TRANSFER, 8), (DEBRIS, 9)]);
    assert_eq!(states(&scene.sync()), [Open, Waiting, Waiting, Open]);
    refused(scene.teams[0].accept(scene.id, &Acceptance { needs: vec![MEDICAL], take_over: false }), "earlier step");
    assert_eq!(states(&scene.accept(0).unwrap()), [Accepted, Waiting, Waiting, Accepted]);
    let after = scene.end(0, Outcome::Done);
    assert_eq!((states(&after), after.status), (vec![Done, Open, Waiting, Done], Status::Open));
    assert_eq!(states(&scene.end(0, Outcome::Done)), [Done, Done, Open, Done]);
    assert_eq!(scene.end(0, Outcome::Done).status, Status::Done);
    refused(scene.accept(0), "already done");
    refused(scene.teams[0].complete(scene.id, &Completion::default()), "already done");
}

#[test]
fn a_rescuer_takes_only_what_they_have_skill_for() {
    let scene = Scene::new(&[(FOOD, 3), (MEDICAL, 8)]);
    let skilled = |need| Profile { skills: vec![Skill { need, level: 8 }], ..Default::default() };
    scene.teams[0].update_profile(&skilled(MEDICAL)).unwrap();
    scene.teams[1].update_profile(&skilled(DEBRIS)).unwrap();
    assert_eq!(states(&scene.accept(0).unwrap()), [Open, Accepted]);
    refused(scene.accept(1), "no skill");
    refused(scene.victim.accept(scene.id, &Acceptance::default()), "a victim may not accept");
}

#[test]
fn when_two_accept_apart_all_name_one_holder_and_the_other_is_told() {
    let scene = Scene::new(&[(MEDICAL, 8)]);
    let [holder, other] = scene.collide();
    for device in [holder, other, &scene.victim] {
        let mission = device.request(scene.id).unwrap().missions.remove(0);
        assert_eq!(
            (mission.holder, mission.displaced, mission.history.len()),
            (Some(holder.id()), vec![other.id()], 2)
        );
    }
    let notice =
        Notice { request: scene.id, need: MEDICAL, kind: NoticeKind::HeldByAnother, holder: Some(holder.id()) };
    assert_eq!((other.notices().unwrap(), holder.notices().unwrap()), (vec![notice], vec![]));
    assert_eq!((other.accepted().unwrap().len(), holder.accepted().unwrap().len()), (0, 1));

    other.suspend(scene.id, &Suspension::default()).unwrap();
    assert_eq!((scene.sync().missions[0].holder, other.notices().unwrap()), (Some(holder.id()), vec![]));
}

#[test]
fn a_suspension_reopens_the_mission_and_does_not_hand_it_to_someone_who_stood_down() {
    let scene = Scene::new(&[(MEDICAL, 8)]);
    let [holder, other] = scene.collide();
    holder.suspend(scene.id, &Suspension { note: Some("bridge is gone".into()), ..Default::default() }).unwrap();
    let request = scene.sync();
    assert_eq!(
        (request.status, request.missions[0].history[2].note.as_deref()),
        (Status::Open, Some("bridge is gone"))
    );
    refused(holder.suspend(scene.id, &Suspension::default()), "has not accepted");
    assert_eq!(other.accept(scene.id, &Acceptance::default()).unwrap().missions[0].holder, Some(other.id()));
}

#[test]
fn work_counts_whoever_held_the_mission_and_even_if_it_was_cancelled() {
    let scene = Scene::new(&[(MEDICAL, 8)]);
    let [holder, other] = scene.collide();
    other.complete(scene.id, &Completion::default()).unwrap();
    scene.victim.cancel_request(scene.id).unwrap();
    assert_eq!(scene.sync().status, Status::Done);
    assert_eq!(holder.notices().unwrap()[0].kind, NoticeKind::AlreadyDone);
}

#[test]
fn a_held_mission_is_taken_only_on_purpose_or_after_two_missed_syncs() {
    let scene = Scene::new(&[(FOOD, 3)]);
    scene.accept(0).unwrap();
    let changes = scene.teams[0].status().unwrap().changes;
    scene.accept(0).unwrap();
    assert_eq!(scene.teams[0].status().unwrap().changes, changes);
    scene.sync();
    refused(scene.accept(1), "is held by");
    scene.teams[1].accept(scene.id, &Acceptance { take_over: true, needs: vec![] }).unwrap();
    assert_eq!(scene.sync().missions[0].holder, Some(scene.teams[1].id()));

    let later = scene.teams[0].now().unwrap() + 13 * 3_600;
    scene.teams[0].set_clock(Arc::new(move || later));
    assert_eq!(scene.accept(0).unwrap().missions[0].holder, Some(scene.teams[0].id()));
}

#[test]
fn each_outcome_has_its_effect_and_can_be_undone() {
    let scene = Scene::new(&[(FOOD, 3)]);
    for (outcome, state) in [
        (Outcome::PartlyDone, Open),
        (Outcome::Unreachable, Open),
        (Outcome::Done, Done),
        (Outcome::DoneByOthers, Done),
        (Outcome::NobodyFound, Closed),
        (Outcome::Duplicate, Closed),
        (Outcome::FalseReport, Closed),
    ] {
        scene.accept(0).unwrap();
        assert_eq!(states(&scene.end(0, outcome)), [state], "{outcome:?}");
        assert_eq!(
            scene.teams[0].reopen(scene.id, &[]).map(|it| it.status).ok(),
            (state != Open).then_some(Status::Open)
        );
    }
}

#[test]
fn nobody_found_does_not_close_a_request_whose_sender_is_still_calling() {
    let scene = Scene::new(&[(MEDICAL, 9)]);
    scene.victim.confirm_request(scene.id).unwrap();
    assert_eq!(scene.end(0, Outcome::NobodyFound).status, Status::Closed);
    assert_eq!(scene.sync().status, Status::Open);
}

#[test]
fn a_cancellation_tells_whoever_is_on_the_way() {
    let scene = Scene::new(&[(FOOD, 3)]);
    scene.accept(0).unwrap();
    scene.victim.cancel_request(scene.id).unwrap();
    assert_eq!(scene.sync().status, Status::Closed);
    assert_eq!(scene.teams[0].notices().unwrap()[0].kind, NoticeKind::NoLongerNeeded);
    refused(scene.accept(1), "cancelled");
}

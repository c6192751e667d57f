//! What ranking needs of the log, kept between calls and brought up to date by reading only what changed.

use std::collections::{BTreeMap, HashMap};

use parking_lot::Mutex;

use super::jobs::{self, Work};
use super::{Ledger, local};
use crate::case::{Member, Mission, MissionState, Report, Request, View};
use crate::codebook::Group;
use crate::geo::{Bounds, Position, Shape};
use crate::log::Kind;
use crate::rank::{Attempt, Backlog, Depot, Experience, Holds, Rescuer, Scene, Skills, Team, Underway, fatigue_at};
use crate::route::Mode;
use crate::{CaseId, DeviceId, Result, Timestamp};

#[derive(Default)]
pub(super) struct BoardCache(Mutex<Option<Board>>);

pub(super) struct Board {
    /// When the settings were last touched, and this device's area. Everything here depends on both.
    basis: (i64, Option<Bounds>),
    read_up_to: i64,
    backlog: Backlog,
    holds: Holds,
    depots: Vec<Depot>,
    experience: Experience,
    /// Whose member document each is, to take away the tour of a revoked device.
    teams: HashMap<CaseId, DeviceId>,
    /// Everyone's attempts, to take them back when a request changes.
    attempts: HashMap<CaseId, Vec<Attempt>>,
    own_work: BTreeMap<CaseId, Work>,
    /// Time alone can make these overdue, so each is kept with its count of overdue missions.
    accepted: HashMap<CaseId, (Request, usize)>,
}

impl Ledger<'_> {
    /// The transaction must have written no change yet, since the board outlives it.
    pub(super) fn with_board<T>(&self, act: impl FnOnce(&Board) -> Result<T>) -> Result<T> {
        let basis = (self.db.last_touched(Kind::SETTINGS)?, self.db.local(local::AREA)?.flatten());
        let mut slot = self.device.board.0.lock();
        let current = |board: &Board| board.basis == basis && board.read_up_to <= self.db.head();
        let mut board = slot.take().filter(current).unwrap_or_else(|| Board::empty(self, basis));
        board.catch_up(self)?;
        act(slot.insert(board))
    }
}

impl Board {
    fn empty(ledger: &Ledger, basis: (i64, Option<Bounds>)) -> Self {
        Self {
            basis,
            read_up_to: 0,
            backlog: Backlog::new(ledger.settings().codebook.clone()),
            holds: Holds::default(),
            depots: Vec::new(),
            experience: Experience::default(),
            teams: HashMap::new(),
            attempts: HashMap::new(),
            own_work: BTreeMap::new(),
            accepted: HashMap::new(),
        }
    }

    fn catch_up(&mut self, ledger: &Ledger) -> Result<()> {
        for (id, request) in ledger.requests_since(self.read_up_to)? {
            self.forget(id);
            request.into_iter().for_each(|request| self.learn(request, ledger));
        }
        let changed =
            |_: &CaseId, (request, overdue): &mut (Request, usize)| *overdue != count_overdue(request, ledger);
        for (id, (request, _)) in self.accepted.extract_if(changed).collect::<Vec<_>>() {
            self.forget(id);
            self.learn(request, ledger);
        }
        for (id, view, _) in ledger.db.views_since(Kind::MEMBER, self.read_up_to)? {
            self.teams.remove(&id).inspect(|&team| self.holds.remove(team));
            if let Some(View::Member(member)) = view
                && let Some(tour) = member.tour.clone()
            {
                self.teams.insert(id, member.device);
                self.holds.set(Team::new(member.device, skills(&member), tour));
            }
        }
        if ledger.db.last_touched(Kind::RESOURCE)? > self.read_up_to {
            self.depots = depots(&ledger.reports(Group::Resource)?);
        }
        self.read_up_to = ledger.db.head();
        Ok(())
    }

    fn forget(&mut self, id: CaseId) {
        self.backlog.remove(id);
        self.own_work.remove(&id);
        self.accepted.remove(&id);
        for attempt in self.attempts.remove(&id).into_iter().flatten() {
            self.experience.forget(&attempt, self.backlog.codebook());
        }
    }

    fn learn(&mut self, request: Request, ledger: &Ledger) {
        let (me, codebook) = (ledger.device.id(), &ledger.settings().codebook);
        let attempts = jobs::attempts(&request, codebook);
        let work = Work::of(me, &request, &attempts);
        if work != Work::default() {
            self.own_work.insert(request.id, work);
        }
        for (_, attempt) in attempts {
            self.experience.record(&attempt, codebook);
            self.attempts.entry(request.id).or_default().push(attempt);
        }
        let in_area = |at: Position| self.basis.1.is_none_or(|area| area.contains(at));
        if let Some(job) = jobs::job(&request, ledger).filter(|job| in_area(job.position)) {
            self.backlog.set(job);
        }
        if request.missions.iter().any(|mission| mission.state == MissionState::Accepted) {
            let overdue = count_overdue(&request, ledger);
            self.accepted.insert(request.id, (request, overdue));
        }
    }

    pub fn scene<'a>(&'a self, router: &'a crate::route::Router, now: Timestamp) -> Scene<'a> {
        let Self { backlog, holds, depots, experience, .. } = self;
        Scene { backlog, router, holds, depots, experience, now }
    }

    /// The missions that this device has accepted and not ended, oldest first. One that is overdue has been forgotten.
    pub fn underway(&self, ledger: &Ledger) -> Vec<Underway> {
        let since = Mission::overdue_before(ledger.now, ledger.settings().sync_hours);
        let all = self.own_work.values().flat_map(|work| &work.underway);
        let mut underway: Vec<Underway> = all.filter(|mission| mission.accepted_at >= since).copied().collect();
        underway.sort_by_key(|mission| mission.accepted_at);
        underway
    }

    pub fn fatigue(&self, member: &Member, ledger: &Ledger) -> f64 {
        let ongoing = |mission: Underway| Attempt::new(mission.code, mission.accepted_at, ledger.now, false);
        let ended = self.own_work.values().flat_map(|work| work.ended.iter().copied());
        let mut attempts: Vec<Attempt> = ended.chain(self.underway(ledger).into_iter().map(ongoing)).collect();
        let stated = member.fatigue.map_or((0.0, 0), |fatigue| (fatigue.level, fatigue.at));
        fatigue_at(ledger.now, stated, &mut attempts, self.backlog.codebook())
    }

    /// This device's bearer.
    pub fn rescuer(&self, ledger: &Ledger, position: Position, mode: Option<Mode>) -> Result<Rescuer> {
        let member = ledger.own_member()?;
        Ok(Rescuer {
            id: member.device,
            position,
            mode: mode.unwrap_or(member.mode),
            skills: skills(&member),
            fatigue: self.fatigue(&member, ledger),
            stock: member.stock.iter().map(|stock| (stock.resource, stock.count)).collect(),
        })
    }
}

fn count_overdue(request: &Request, ledger: &Ledger) -> usize {
    request.missions.iter().filter(|mission| jobs::is_abandoned(mission, ledger)).count()
}

fn skills(member: &Member) -> Skills {
    member.skills.iter().map(|skill| (skill.need, skill.level)).collect()
}

/// From reports that come oldest first: the newest count of a resource at a place stands. No count means some.
fn depots(reports: &[Report]) -> Vec<Depot> {
    let mut depots: Vec<Depot> = Vec::new();
    for report in reports {
        let at = report.position();
        depots.retain(|old| old.resource != report.code || old.position.metres_to(at) > Shape::DEFAULT_RADIUS);
        depots.push(Depot::new(report.id, at, report.code, report.value.unwrap_or(i32::MAX)));
    }
    depots
}

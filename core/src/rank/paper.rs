//! The cone as published for the Aqala flood.

use super::backlog::{Kinds, Listed, Sketch, Spot};
use super::search::{Pick, Scorer};
use super::{Rescuer, Scene, Why};
use crate::Result;
use crate::codebook::Group;
use crate::route::Reach;

/// The two terms of the published cone that do not depend on distance.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PaperCone {
    /// S: the dot product of skills and needs.
    pub suitability: f64,
    /// Y: the squared distance between skills and needs, each with its fatigue appended.
    pub mismatch: f64,
}

/// `dimensions` has the skill and the severity for each kind of need; `fatigues`, the rescuer's and the victim's.
/// `resources`, in the order of `dimensions`, multiplies S by its dot product with the skills.
pub fn paper_cone(dimensions: &[[f64; 2]], fatigues: [f64; 2], resources: Option<&[f64]>) -> PaperCone {
    let equipped =
        resources.map_or(1.0, |held| held.iter().zip(dimensions).map(|(count, [skill, _])| count * skill).sum());
    PaperCone {
        suitability: equipped * dimensions.iter().map(|[skill, severity]| skill * severity).sum::<f64>(),
        mismatch: dimensions.iter().chain([&fatigues]).map(|[has, needs]| (has - needs).powi(2)).sum(),
    }
}

impl PaperCone {
    /// R = S / √(Y² + D²). The divisor is at least 1, so that a perfect match on the doorstep has a score.
    pub fn score(self, metres: f64) -> f64 {
        self.suitability / (self.mismatch * self.mismatch + metres * metres).sqrt().max(1.0)
    }
}

pub(super) struct Paper<'a> {
    rescuer: &'a Rescuer,
    codes: Vec<i32>,
    skills: [f64; Kinds::BITS],
    spot: Spot,
    reach: Reach<'a>,
}

impl<'a> Paper<'a> {
    pub fn new(scene: &Scene<'a>, rescuer: &'a Rescuer) -> Result<Self> {
        rescuer.check()?;
        Ok(Self {
            rescuer,
            codes: scene.backlog.codebook().offered(Group::Request).map(|entry| entry.code).collect(),
            skills: rescuer.skills.by_kind(),
            spot: Spot::of(rescuer.position),
            reach: scene.router.reach(rescuer.position, rescuer.mode)?,
        })
    }

    /// Requests do not record the victim's fatigue, so it counts as 0.
    fn cone(&self, listed: &Listed) -> Option<PaperCone> {
        let severity = |code| listed.tasks.iter().find(|task| task.code == code).map_or(0, |task| task.severity);
        let unlisted = listed.tasks.iter().map(|task| task.code).filter(|code| !self.codes.contains(code));
        let dimensions: Vec<[f64; 2]> = (self.codes.iter().copied().chain(unlisted))
            .map(|code| [self.rescuer.skills.level(code).into(), severity(code).into()])
            .collect();
        let skilled = listed.tasks.iter().any(|task| self.rescuer.skills.level(task.code) > 0);
        skilled.then(|| paper_cone(&dimensions, [self.rescuer.fatigue, 0.0], None))
    }
}

impl Scorer for Paper<'_> {
    fn glance(&self, sketch: &Sketch) -> Option<f64> {
        let skill = sketch.kinds.best(&self.skills);
        (skill > 0.0).then(|| skill * f64::from(sketch.severities) / self.spot.at_least_metres(sketch.spot).max(1.0))
    }

    fn ceiling(&self, listed: &Listed, sketch: &Sketch) -> Option<f64> {
        Some(self.cone(listed)?.score(self.spot.at_least_metres(sketch.spot)))
    }

    fn pick<'a>(&mut self, listed: &'a Listed, _floor: f64) -> Option<Pick<'a>> {
        let cone = self.cone(listed)?;
        let travel = self.reach.travel_to(listed.job.position, f64::INFINITY)?;
        Some(Pick {
            listed,
            score: cone.score(travel.metres),
            worth: cone.suitability,
            travel,
            tasks: listed.tasks.iter().filter(|task| self.rescuer.skills.level(task.code) > 0).copied().collect(),
            depot: None,
            why: Some(Why::Published { suitability: cone.suitability, mismatch: cone.mismatch }),
        })
    }
}

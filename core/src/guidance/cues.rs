//! What to show, and when to speak.

use super::course::Course;
use super::phrases::{self, Notice};
use super::{Banner, Guidance, GuidanceStatus, HazardWarning, instruction};
use crate::Result;
use crate::route::{HazardAhead, Manoeuvre, Mode, Turn};

/// Clocks that differ by less than this are taken to agree.
const CLOCK_SLACK_SECONDS: i64 = 600;

/// Each manoeuvre has these cues, each spoken once at most.
#[derive(Clone, Copy, PartialEq)]
enum Cue {
    /// "Continue for 2 kilometres", at the start of a long stretch.
    Continue,
    /// "In 200 metres, turn left".
    Prepare,
    /// "Turn left".
    Act,
}

/// How many metres ahead things are announced.
struct Lead {
    act: f64,
    prepare: f64,
    hazard: f64,
}

impl Lead {
    fn at(speed: f64, mode: Mode) -> Self {
        let [act, prepare, hazard] = if mode == Mode::Foot { [15.0, 60.0, 100.0] } else { [30.0, 150.0, 300.0] };
        Self { act: (6.0 * speed).max(act), prepare: (25.0 * speed).max(prepare), hazard: (45.0 * speed).max(hazard) }
    }
}

impl Guidance {
    /// Fills in everything that the traveller sees and hears. Notices are spoken first.
    pub(super) fn present(mut self, notices: Vec<Notice>) -> Result<Self> {
        let route = self.route.clone();
        let course = Course::of(&route)?;
        let language = self.language;
        let mut sentences: Vec<String> = notices.iter().map(|notice| notice.text(language).into()).collect();
        self.metres_left = (course.metres() - self.metres_done).max(0.0);
        self.seconds_left = course.seconds_after(self.metres_done);
        (self.street, self.warnings) = (None, Vec::new());
        match self.status {
            GuidanceStatus::NoRoute => {
                self.banner = Banner { text: Notice::NoRoute.text(language).into(), ..Banner::default() };
            }
            GuidanceStatus::Arrived => {
                let text = Notice::Arrived.text(language);
                self.banner = Banner { manoeuvre: Some(Manoeuvre::Arrive), text: text.into(), ..Banner::default() };
                sentences.push(text.into());
            }
            GuidanceStatus::OnRoute => {
                let step = &route.steps[course.step_at(self.metres_done)];
                let planned = if step.seconds > 0.0 { step.metres / step.seconds } else { 0.0 };
                let speed = self.memory.last_fix.and_then(|fix| fix.speed).unwrap_or(0.0).max(planned);
                let lead = Lead::at(speed, route.mode);
                let next = self.next_manoeuvre(&course);
                self.street = step.street.clone();
                self.banner = self.banner_for(&course, next, &lead);
                let ahead = route.hazards.iter().filter(|hazard| hazard.to_metres >= self.metres_done);
                self.warnings = ahead.map(|hazard| self.warning_of(hazard)).collect();
                if self.memory.stray_fixes == 0 {
                    sentences.extend(self.due_cue(next, &lead));
                    sentences.extend(self.due_warning(&lead));
                }
            }
        }
        self.speech = (!sentences.is_empty()).then(|| sentences.join(". ") + ".");
        Ok(self)
    }

    /// The step whose manoeuvre is still to be made. It stays so until the traveller is clearly through it.
    fn next_manoeuvre(&self, course: &Course) -> usize {
        let steps = &course.route.steps;
        let current = course.step_at(self.metres_done);
        let through = match steps[current].manoeuvre {
            // The route does not say where the ring ends, so its length is guessed from the exit.
            Manoeuvre::Roundabout { exit } => 10.0 + 15.0 * f64::from(exit),
            Manoeuvre::Depart { .. } => 15.0,
            _ => 8.0,
        };
        let span = course.span(current);
        let is_through = self.metres_done - span.start >= through.min((span.end - span.start) / 2.0);
        let has_departed = self.memory.next_cue > 0;
        (current + usize::from(is_through && has_departed)).min(steps.len() - 1)
    }

    fn banner_for(&self, course: &Course, next: usize, lead: &Lead) -> Banner {
        let steps = &course.route.steps;
        let words = |manoeuvre, step: usize| instruction(manoeuvre, steps[step].street.as_deref(), self.language);
        let turns_back = next == 0 && self.memory.turns_back;
        let manoeuvre = if turns_back { Manoeuvre::Turn { turn: Turn::Back } } else { steps[next].manoeuvre };
        let span = course.span(next);
        let metres = (span.start - self.metres_done).max(0.0);
        let close_behind = steps.get(next + 1).filter(|_| span.end - span.start <= 2.0 * lead.act);
        Banner {
            manoeuvre: Some(manoeuvre),
            text: words(manoeuvre, next),
            metres,
            distance: if metres > 0.0 { phrases::distance(metres, self.language) } else { String::new() },
            then: close_behind.map(|step| words(step.manoeuvre, next + 1)),
        }
    }

    fn due_cue(&mut self, next: usize, lead: &Lead) -> Option<String> {
        let Banner { manoeuvre, text, metres, then, .. } = &self.banner;
        let cue = match *metres {
            metres if metres <= lead.act => Cue::Act,
            // Any nearer, and the two sentences would run into each other.
            metres if metres <= lead.prepare && metres > 2.0 * lead.act => Cue::Prepare,
            metres if metres > 2.0 * lead.prepare => Cue::Continue,
            _ => return None,
        };
        let number = next as i32 * 3 + cue as i32;
        if number < self.memory.next_cue {
            return None;
        }
        self.memory.next_cue = number + 1;
        match cue {
            Cue::Continue => Some(phrases::continue_for(*metres, self.language)),
            Cue::Prepare => Some(phrases::after(*metres, text, self.language)),
            // Arriving has its own announcement.
            Cue::Act if *manoeuvre == Some(Manoeuvre::Arrive) => None,
            Cue::Act => Some(then.as_ref().map_or(text.clone(), |then| phrases::then(text, then, self.language))),
        }
    }

    fn warning_of(&self, hazard: &HazardAhead) -> HazardWarning {
        let metres_ahead = (hazard.from_metres - self.metres_done).max(0.0);
        let age = self.memory.now.saturating_sub(hazard.reported_at);
        let age_seconds = (age >= -CLOCK_SLACK_SECONDS).then_some(age.max(0));
        let text = phrases::hazard(hazard.kind, hazard.value, metres_ahead, age_seconds, self.language);
        HazardWarning { hazard: hazard.clone(), metres_ahead, age_seconds, text }
    }

    /// One at a time, and each report once in a journey.
    fn due_warning(&mut self, lead: &Lead) -> Option<String> {
        let warned_of = &mut self.memory.warned_of;
        let mut near = self.warnings.iter().filter(|warning| warning.metres_ahead <= lead.hazard);
        let warning = near.find(|warning| !warned_of.contains(&warning.hazard.id))?;
        warned_of.push(warning.hazard.id);
        Some(warning.text.clone())
    }
}

//! How much to put in a message, and how long to wait after a failure.

use std::time::Duration;

use super::wire::LARGEST_PAGE;
use crate::random;

/// What a cut loses is one round trip, so each should take a few seconds on any link.
const ROUND_TRIP: Duration = Duration::from_secs(3);
/// About three seconds on 2G.
const FIRST_PAGE: usize = 8 * 1024;
const SMALLEST_PAGE: usize = 2 * 1024;

pub(super) struct Pace {
    room: usize,
    /// What a page may be multiplied by at once. After a cut it creeps, since the link may not last a long one.
    growth: f64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { room: FIRST_PAGE, growth: 8.0 }
    }
}

impl Pace {
    pub fn room(&self) -> usize {
        self.room
    }

    pub fn measured(&mut self, bytes: usize, elapsed: Duration) {
        let fitting = (bytes as f64 * ROUND_TRIP.as_secs_f64() / elapsed.as_secs_f64().max(1e-3)) as usize;
        // A small message that was quick measures the delay and not the speed, so it never shrinks the page.
        let room = if elapsed > 2 * ROUND_TRIP {
            fitting.min(self.room)
        } else {
            fitting.clamp(self.room, (self.growth * self.room as f64) as usize)
        };
        self.room = room.clamp(SMALLEST_PAGE, LARGEST_PAGE);
    }

    pub fn lost(&mut self) {
        self.growth = 1.25;
        self.room =
            if self.room > FIRST_PAGE { FIRST_PAGE.max(self.room / 4) } else { SMALLEST_PAGE.max(self.room * 3 / 4) };
    }
}

/// Doubles from half a second to five minutes. It is spread at random, so that a town's phones do not all return at
/// the moment that its mast does.
pub(super) fn back_off(failures: u32) -> Duration {
    let longest = Duration::from_millis(500)
        .saturating_mul(1 << failures.saturating_sub(1).min(16))
        .min(Duration::from_secs(300));
    longest.mul_f64(0.5 + f64::from(u8::from_le_bytes(random::bytes())) / 510.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_grow_on_a_fast_link_and_stay_short_on_a_slow_one() {
        let settled = |bytes_per_second: f64, delay: f64| {
            let mut pace = Pace::default();
            for _ in 0..12 {
                pace.measured(pace.room(), Duration::from_secs_f64(delay + pace.room() as f64 / bytes_per_second));
            }
            pace.room()
        };
        assert_eq!(
            [settled(1e7, 0.02), settled(2_500.0, 0.8), settled(300.0, 0.8)],
            [LARGEST_PAGE, FIRST_PAGE, SMALLEST_PAGE]
        );
    }

    #[test]
    fn waits_double_up_to_a_limit_and_are_spread() {
        let waits: Vec<Duration> = (0..50).map(|_| back_off(4)).collect();
        assert!(waits.iter().all(|wait| (2.0..=4.0).contains(&wait.as_secs_f64())));
        assert!(waits.iter().any(|wait| *wait != waits[0]));
        assert!((150..=300).contains(&back_off(u32::MAX).as_secs()));
    }
}

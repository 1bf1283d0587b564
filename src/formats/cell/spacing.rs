//! What the spacing of a column's dates says for one reading of them.

use crate::calendar::Timestamp;

/// The distinct moments of some rows, in order.
pub struct Spacing {
    pub stamps: Vec<Timestamp>,
    /// In microseconds, from the narrowest.
    gaps: Vec<i64>,
}

impl Spacing {
    pub fn of(stamps: impl Iterator<Item = Timestamp>) -> Self {
        let mut stamps: Vec<Timestamp> = stamps.collect();
        stamps.sort_unstable();
        stamps.dedup();
        let mut gaps: Vec<i64> = stamps.windows(2).map(|pair| pair[1].micros() - pair[0].micros()).collect();
        gaps.sort_unstable();
        Self { stamps, gaps }
    }

    /// The median, or 0 for a single moment.
    pub fn usual_gap(&self) -> i64 {
        self.gaps.get(self.gaps.len().saturating_sub(1) / 2).copied().unwrap_or(0)
    }

    /// The widest gap, in usual ones. A long weekend is no gap between days.
    pub fn raggedness(&self) -> f64 {
        match (self.gaps.last(), self.usual_gap()) {
            (Some(&widest), usual) if usual != Timestamp::DAY || widest > 4 * usual => {
                widest as f64 / usual as f64
            }
            _ => 1.0,
        }
    }

    /// Whether most gaps are the usual one, give or take the lengths of months.
    pub fn is_regular(&self) -> bool {
        let usual = self.usual_gap();
        self.gaps.iter().filter(|&&gap| (gap - usual).abs() * 8 <= usual).count() * 5 >= self.gaps.len() * 3
    }

    /// Whether the rows fill most of their span at the usual gap.
    pub fn is_dense(&self) -> bool {
        self.gaps.iter().sum::<i64>() / 2 <= self.usual_gap() * self.gaps.len() as i64
    }

    /// How many distinct days are Saturdays or Sundays.
    pub fn weekend_days(&self) -> usize {
        self.stamps.chunk_by(|a, b| a.day() == b.day()).filter(|day| day[0].weekday().is_weekend()).count()
    }

    /// Whether the rows pass over a weekend, and none falls on one.
    pub fn skips_weekends(&self) -> bool {
        // Weekly rows, and a few that lie far apart, miss the weekends from most origins.
        let is_telling = self.usual_gap() < 7 * Timestamp::DAY
            || (self.usual_gap() > 7 * Timestamp::DAY && self.gaps.len() >= 8);
        self.gaps.iter().sum::<i64>() >= 7 * Timestamp::DAY && is_telling && self.weekend_days() == 0
    }

    /// Whether there are several rows, all on the first days of months or all on the last.
    pub fn follows_months(&self) -> bool {
        let all = |test: fn(&Timestamp) -> bool| self.stamps.iter().all(test);
        self.usual_gap() >= 28 * Timestamp::DAY
            && (all(|stamp| stamp.civil().day == 1) || all(|stamp| stamp.ends_month()))
    }
}

//! Seeded random numbers: SplitMix64 (Steele, Lea and Flood, 2014).

use glam::DVec3;

pub struct Random {
    state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// An independent stream for each `number`.
    pub fn branch(mut self, number: usize) -> Self {
        Self::new(Self::new(self.bits() ^ number as u64).bits())
    }

    fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// With three decimals, as a person would write it in a scene.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        let share = self.bits() as f64 / u64::MAX as f64;
        tidy(low + share * (high - low))
    }

    pub fn triple(&mut self, low: f64, high: f64) -> [f64; 3] {
        [(); 3].map(|()| self.between(low, high))
    }

    /// A unit vector near `axis`. With a `spread` of 1 it is seldom more than 60° away.
    pub fn near(&mut self, axis: DVec3, spread: f64) -> DVec3 {
        (axis.normalize() + DVec3::from(self.triple(-spread, spread))).normalize()
    }

    /// From `low` to `high`, both included.
    pub fn whole(&mut self, low: usize, high: usize) -> usize {
        low + (self.bits() % (high - low + 1) as u64) as usize
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.whole(0, choices.len() - 1)].clone()
    }
}

/// Rounded to three decimals.
pub fn tidy(number: f64) -> f64 {
    (1000.0 * number).round() / 1000.0
}

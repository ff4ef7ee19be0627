//! Scales with round marks.

/// Maps values of `f` to lengths from 0 to 1.
pub struct Scale {
    /// The values at which a mark is drawn; the last has length 1.
    pub marks: Vec<f32>,
    log: bool,
}

impl Scale {
    /// A scale that reaches at least to `largest`.
    pub fn new(largest: f32, log: bool) -> Self {
        // A black material still needs marks.
        let largest = if largest > 1e-12 { largest } else { 1.0 };
        let marks = if log {
            powers_of_ten(largest)
        } else {
            even_steps(largest)
        };
        Self { marks, log }
    }

    pub fn length(&self, f: f32) -> f32 {
        let top = self.marks[self.marks.len() - 1];
        if self.log {
            (1.0 + (f / top).log10() / self.marks.len() as f32).max(0.0)
        } else {
            f / top
        }
    }
}

/// At least four, and down to 0.01 or less, so that a matte part shows beside a highlight.
fn powers_of_ten(largest: f32) -> Vec<f32> {
    let top = largest.log10().ceil() as i32;
    let bottom = (top - 3).min(-2);
    (bottom..=top).map(|power| 10f32.powi(power)).collect()
}

/// At most five steps, each of 1, 2 or 5 times a power of ten.
fn even_steps(largest: f32) -> Vec<f32> {
    let power = 10f32.powf((largest / 5.0).log10().floor());
    let mut steps = [power, 2.0 * power, 5.0 * power].into_iter();
    let step = steps.find(|step| 5.0 * step >= largest);
    let step = step.unwrap_or(10.0 * power);
    let count = (largest / step).ceil() as u32;
    (1..=count).map(|mark| mark as f32 * step).collect()
}

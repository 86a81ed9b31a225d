//! From integers of any size to pixels.

use fdm_solver::Int;

use super::canvas::{SMALL, text_width};

/// A range of integers, of at least one unit, along some pixels.
pub(super) struct Axis {
    low: Int,
    extent: Int,
    pub(super) length: f64,
}

/// `part / whole`, for a part that is no greater. Either may be far past the range of a float.
fn fraction(part: &Int, whole: &Int) -> f64 {
    const PRECISION: i64 = 1 << 30;
    (part * PRECISION).div_floor(whole).and_then(|scaled| scaled.to_i64()).unwrap_or(0) as f64 / PRECISION as f64
}

impl Axis {
    pub(super) fn over<'a>(values: impl Iterator<Item = &'a Int> + Clone, length: f64) -> Self {
        let [low, high] = [values.clone().min(), values.max()].map(|end| end.cloned().unwrap_or_default());
        Self { extent: (high - &low).max(Int::ONE), low, length }
    }

    /// Shortens the axis with the lesser extent, so that a unit is equally long on both.
    pub(super) fn to_one_scale(a: &mut Self, b: &mut Self) {
        let (lesser, greater) = if a.extent < b.extent { (a, b) } else { (b, a) };
        lesser.length = greater.length * fraction(&lesser.extent, &greater.extent);
    }

    pub(super) fn place(&self, value: &Int) -> f64 {
        self.length * fraction(&(value - &self.low), &self.extent)
    }

    /// Room for the label of any tick.
    pub(super) fn label_width(&self) -> f64 {
        text_width(&label(&self.low), SMALL).max(text_width(&label(&(&self.low + &self.extent)), SMALL))
    }

    /// The places and labels of round values that are at least `gap` pixels apart.
    pub(super) fn ticks(&self, gap: f64) -> Vec<(f64, String)> {
        let least = self.extent.div_floor(&Int::from(((self.length / gap) as i64).max(1))).unwrap_or_default();
        let power = Int::from(10).pow(&Int::from(least.to_string().len() - 1), u64::MAX).unwrap_or(Int::ONE);
        let is_roomy = |step: &Int| *step >= self.extent || self.length * fraction(step, &self.extent) >= gap;
        let step = [1, 2, 5, 10].into_iter().map(|digit| &power * digit).find(is_roomy).unwrap_or(&power * 20);
        let (first, high) = (&self.low + (-&self.low).mod_floor(&step).unwrap_or_default(), &self.low + &self.extent);
        let values = std::iter::successors(Some(first), |value| Some(value + &step));
        values.take_while(|value| *value <= high).map(|value| (self.place(&value), label(&value))).collect()
    }
}

/// An integer, without its middle if it is very long.
pub(super) fn label(value: &Int) -> String {
    const KEPT: usize = 10;
    match value.to_string() {
        digits if digits.len() > 2 * KEPT + 1 => format!("{}…{}", &digits[..KEPT], &digits[digits.len() - KEPT..]),
        digits => digits,
    }
}

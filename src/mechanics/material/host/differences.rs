//! One column of a step's Jacobian by differences that stay on the step's own branch, in any units.

use crate::base::Result;
use crate::mechanics::material::interface::MOST_VARIABLES;

/// The first step, as a share of the input.
const STEP: f64 = 2e-6;
/// A tangent that changes by this share belongs to another branch.
const KINK: f64 = 1e-3;

/// The rounding of an output, as a share of its size: a stress may be a small difference of large terms.
const ROUNDING: f64 = 1e-12;

/// The stress and then the new history.
type Outputs = [f64; 1 + MOST_VARIABLES];

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub outputs: Outputs,
    pub tangent: f64,
}

/// The step to differentiate.
pub(super) struct Base {
    pub sample: Sample,
    /// How many outputs there are.
    pub outputs: usize,
    /// What the rounding of the stress is relative to.
    pub size: f64,
}

impl Base {
    /// The slopes for one input, or NaN where neither side is smooth.
    ///
    /// `guess` stands for its size where it is zero. An input that is `free` of any
    /// scale, such as a plastic strain, may be far smaller than the changes that matter.
    pub(super) fn column(
        &self,
        inputs: &mut [f64],
        column: usize,
        guess: f64,
        free: bool,
        sample: impl Fn(&[f64]) -> Result<Option<Sample>>,
    ) -> Result<Outputs> {
        let x = inputs[column];
        let (free, first) = (free || x == 0.0, STEP * if x == 0.0 { guess } else { x.abs() });
        let mut sizes = self.sample.outputs.map(f64::abs);
        (1..self.outputs).for_each(|i| sizes[i] = sizes[i].max(inputs[i].abs()));
        sizes[0] = self.size;
        let mut with = |h: f64| self.difference(inputs, column, h, &sample);
        let (mut h, mut found) = (first, None);
        for _ in 0..8 {
            found = with(h)?;
            // Both sides crossed a kink, or a guess was so large that it shows in the stress.
            if found.is_some_and(|slopes| {
                x != 0.0 || self.size == 0.0 || (slopes[0] * h).abs() <= 1e-4 * self.size
            }) {
                break;
            }
            h /= 30.0;
        }
        let Some(mut slopes) = found else { return Ok([f64::NAN; _]) };
        // A step that is lost in the rounding of the stress grows, as long as that changes the slopes by no more.
        for _ in 0..if free && h == first { 6 } else { 0 } {
            if (slopes[0] * h).abs() >= 1e-8 * self.size {
                break;
            }
            let noise = |i: usize| ROUNDING * sizes[i] / h;
            let agrees = |wider: &Outputs| {
                (0..self.outputs).all(|i| (wider[i] - slopes[i]).abs() <= noise(i) + 1e-7 * slopes[i].abs())
            };
            let Some(wider) = with(300.0 * h)?.filter(agrees) else { break };
            (slopes, h) = (wider, 300.0 * h);
        }
        Ok(slopes)
    }

    /// A central difference, or a one-sided one where the other side fails or lies on another branch.
    fn difference(
        &self,
        inputs: &mut [f64],
        column: usize,
        h: f64,
        sample: &impl Fn(&[f64]) -> Result<Option<Sample>>,
    ) -> Result<Option<Outputs>> {
        let (x, base) = (inputs[column], &self.sample);
        let mut side = |at: f64| -> Result<_> {
            inputs[column] = at;
            let found = sample(inputs);
            inputs[column] = x;
            Ok(found?.map(|found| (at, found, (found.tangent - base.tangent).abs())))
        };
        let (above, below) = (side(x + h)?, side(x - h)?);
        // Near a tangent of zero any change is a large share of it; what marks a kink is a change on one side.
        let least = above.iter().chain(&below).map(|side| side.2).fold(f64::INFINITY, f64::min);
        let flat = self.size / inputs[0].abs().max(f64::MIN_POSITIVE);
        let allowed = (KINK * base.tangent.abs()).max(if least <= KINK * flat { 3.0 * least } else { 0.0 });
        let end = |side: Option<(f64, Sample, f64)>| {
            side.filter(|side| side.2 <= allowed).unwrap_or((x, *base, 0.0))
        };
        let ((high, above, _), (low, below, _)) = (end(above), end(below));
        Ok((high > low)
            .then(|| std::array::from_fn(|i| (above.outputs[i] - below.outputs[i]) / (high - low))))
    }
}

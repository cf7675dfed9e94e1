//! How a load varies with time.

use super::numbers::Slot;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Constant,
    Linear,
    Path,
}

#[derive(Clone, Copy, Debug)]
pub struct Series {
    pub shape: Shape,
    /// The slot of its factor. A path's time step and ordinates come next.
    pub factor: Slot,
    pub ordinates: usize,
}

/// A load's factor times its series, at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Amplitude {
    pub value: f64,
    /// d value / d time.
    pub rate: f64,
    /// d value / d number, for the numbers that move it.
    pub slopes: [(Slot, f64); 4],
}

impl Series {
    #[inline]
    pub fn amplitude(&self, numbers: &[f64], time: f64) -> Amplitude {
        let factor = numbers[self.factor];
        let plain = |series: f64, rate: f64| Amplitude {
            value: factor * series,
            rate: factor * rate,
            slopes: [series, 0.0, 0.0, 0.0].map(|slope| (self.factor, slope)),
        };
        match self.shape {
            Shape::Constant => plain(1.0, 0.0),
            Shape::Linear => plain(time, 1.0),
            Shape::Path => self.interpolate(numbers, time).unwrap_or_else(|| plain(0.0, 0.0)),
        }
    }

    /// A path within its ordinates. On one of them the rate is the mean of both sides.
    #[inline]
    fn interpolate(&self, numbers: &[f64], time: f64) -> Option<Amplitude> {
        let (factor, dt, first) = (numbers[self.factor], numbers[self.factor + 1], self.factor + 2);
        let (values, last, position) = (&numbers[first..][..self.ordinates], self.ordinates - 1, time / dt);
        let nearest = (position + 0.5) as usize;
        let on_ordinate = (position - nearest as f64).abs() <= 1e-14 * position.max(1.0);
        let (left, share) =
            if on_ordinate { (nearest, 0.0) } else { (position as usize, position - position.trunc()) };
        let right = left.saturating_add(usize::from(!on_ordinate));
        if right > last || (position < 0.0 && !on_ordinate) {
            return None;
        }
        let (before, after) =
            if on_ordinate { (left.saturating_sub(1), last.min(left + 1)) } else { (left, right) };
        let rate = factor * (values[after] - values[before]) / ((after - before) as f64 * dt);
        let series = values[left] + share * (values[right] - values[left]);
        let slopes = [
            (self.factor, series),
            (self.factor + 1, -rate * position),
            (first + left, factor * (1.0 - share)),
            (first + right, factor * share),
        ];
        Some(Amplitude { value: factor * series, rate, slopes })
    }
}

//! The mean of weighted samples and its coefficient of variation, in constant memory.

/// Welford's running mean and sum of squares.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub count: usize,
    pub mean: f64,
    squares: f64,
}

impl Tally {
    /// The tally of `count` values with this sum, and this sum of squares.
    pub fn from_sums(count: usize, sum: f64, squares: f64) -> Self {
        let mean = sum / count as f64;
        Self { count, mean, squares: (squares - sum * mean).max(0.0) }
    }

    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let step = value - self.mean;
        self.mean += step / self.count as f64;
        self.squares += step * (value - self.mean);
    }

    /// The standard error of the mean. It is NaN for fewer than two values.
    pub fn standard_error(&self) -> f64 {
        let count = self.count as f64;
        (self.squares / (count * (count - 1.0))).sqrt()
    }

    /// The standard error of the mean, over the mean. It is infinite while the samples say nothing about it.
    pub fn cov(&self) -> f64 {
        if self.count < 2 || self.mean == 0.0 {
            return f64::INFINITY;
        }
        self.standard_error() / self.mean.abs()
    }
}

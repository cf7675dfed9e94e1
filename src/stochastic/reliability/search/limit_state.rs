//! The host's g as a function on standard normal space, with its gradient from the host or from differences.

use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::answer::Answer;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::vector::Vector;

/// A result of the host, or why it has none.
pub(crate) type Attempt<T> = Result<T, String>;

/// Where gradients come from. Differences take this step in standard normal space.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gradients {
    Host,
    Forward(f64),
    Central(f64),
}

/// g and its tangent plane at one point.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub u: Vector,
    pub g: f64,
    /// The length of the gradient, which may be 0.
    pub slope: f64,
    /// The direction in which g falls fastest: a unit vector, or zero with the slope.
    pub alpha: Vector,
    /// How far the rounding of x could move the plane.
    pub blur: f64,
    /// The host's own gradient with respect to x; empty with differences.
    pub host_gradient: Vec<f64>,
}

impl Sample {
    /// `rounding` is the change in g that the rounding of x could make.
    fn new(u: Vector, g: f64, gradient: Vector, rounding: f64, host_gradient: Vec<f64>) -> Attempt<Self> {
        let largest = gradient.amax();
        if largest == 0.0 {
            return Ok(Self { u, g, slope: 0.0, alpha: gradient, blur: 0.0, host_gradient });
        }
        let scaled = gradient / -largest;
        let slope = largest * scaled.norm();
        if !slope.is_finite() {
            return Err("the gradient overflows in standard normal space; scale g down".into());
        }
        Ok(Self { u, g, slope, alpha: scaled.normalize(), blur: rounding / slope, host_gradient })
    }

    /// The signed distance from the point to the zero of its tangent plane.
    pub fn gap(&self) -> f64 {
        self.g / self.slope
    }

    /// Whether the tangent plane has a zero to aim at.
    pub fn has_plane(&self) -> bool {
        self.gap().is_finite()
    }

    /// The same sample of −g.
    pub fn negated(self) -> Self {
        Self { g: -self.g, alpha: -self.alpha, ..self }
    }
}

/// `sign` × g, where the sign is chosen to make it positive at the origin.
pub(crate) struct LimitState {
    pub variables: Variables,
    host: Host,
    gradients: Gradients,
    sign: f64,
    /// g is `side` × (the host's value − `level`).
    side: f64,
    level: f64,
    /// The least g so far.
    least: f64,
    /// Of all points seen beyond the surface, the one nearest to the origin.
    nearest_beyond: Option<Vector>,
    /// Whether g has been below 0, and whether above.
    signs_seen: [bool; 2],
}

impl LimitState {
    pub fn new(variables: Variables, host: Host, gradients: Gradients) -> Self {
        Self {
            variables,
            host,
            gradients,
            sign: 1.0,
            side: 1.0,
            level: 0.0,
            least: f64::INFINITY,
            nearest_beyond: None,
            signs_seen: [false; 2],
        }
    }

    /// The limit state of a response that passes `level`, coming from its value at the origin.
    pub fn passing(variables: Variables, host: Host, level: f64, at_origin: f64) -> Self {
        let (side, least) = ((at_origin - level).signum(), (at_origin - level).abs());
        Self { side, level, least, signs_seen: [false, true], ..Self::new(variables, host, Gradients::Host) }
    }

    /// The host's value where g was least.
    pub fn furthest(&self) -> f64 {
        self.level + self.side * self.least
    }

    pub fn sign(&self) -> f64 {
        self.sign
    }

    /// Goes on with −g in place of g.
    pub fn negate(&mut self) {
        self.sign = -self.sign;
        self.nearest_beyond = None;
    }

    pub fn nearest_beyond(&self) -> Option<&Vector> {
        self.nearest_beyond.as_ref()
    }

    /// Whether the function has had the sign of `side`.
    pub fn has_been(&self, side: f64) -> bool {
        self.signs_seen[usize::from(self.sign * side > 0.0)]
    }

    /// What failure is, if the function only ever has the sign of `side`.
    pub fn verdict(&self, side: f64) -> &'static str {
        if self.sign * side > 0.0 { "impossible" } else { "certain" }
    }

    /// Takes note of a value of the host, and gives it the sign.
    fn observe(&mut self, u: &Vector, value: f64) -> f64 {
        let value = self.side * (value - self.level);
        self.least = self.least.min(value);
        self.signs_seen[usize::from(value > 0.0)] |= value != 0.0;
        let g = self.sign * value;
        if g < 0.0 && self.nearest_beyond.as_ref().is_none_or(|nearest| u.norm() < nearest.norm()) {
            self.nearest_beyond = Some(u.clone());
        }
        g
    }

    async fn answer(&self, x: &[f64], gradient: bool) -> Answer {
        self.host.evaluate(x.to_vec(), gradient).await.remove(0)
    }

    /// The value alone.
    pub async fn value(&mut self, u: &Vector) -> Attempt<f64> {
        let x = self.variables.to_physical(u.as_slice()).map_err(|error| error.to_string())?;
        let response = self.answer(&x, false).await?;
        Ok(self.observe(u, response.values[0]))
    }

    /// The value and the gradient.
    pub async fn sample(&mut self, u: Vector) -> Attempt<Sample> {
        let at = self.variables.map(u.as_slice()).map_err(|error| error.to_string())?;
        let response = self.answer(&at.x, matches!(self.gradients, Gradients::Host)).await?;
        let value = response.values[0];
        let g = self.observe(&u, value);
        let gradient = match self.gradients {
            Gradients::Host => {
                self.variables.pull_back(&at, &response.gradient).map_err(|error| error.to_string())?
            }
            Gradients::Forward(step) => self.differences(&u, value, step, false).await?,
            Gradients::Central(step) => self.differences(&u, value, step, true).await?,
        };
        let rounding = response.gradient.iter().zip(&at.x).map(|(dg, x)| (f64::EPSILON * x * dg).abs()).sum();
        Sample::new(u, g, Vector::from_vec(gradient) * (self.sign * self.side), rounding, response.gradient)
    }

    /// The value at each point, from one batch.
    pub async fn values(&mut self, points: &[Vector]) -> crate::base::Result<Vec<Attempt<f64>>> {
        let mut batch = Vec::with_capacity(points.len() * self.variables.len());
        for u in points {
            batch.extend(self.variables.to_physical(u.as_slice())?);
        }
        let answers = self.host.evaluate(batch, false).await;
        Ok(points.iter().zip(answers).map(|(u, answer)| Ok(self.observe(u, answer?.values[0]))).collect())
    }

    /// The gradient by differences. Where the host fails on one side, it is taken from the other.
    async fn differences(&self, u: &Vector, value: f64, step: f64, central: bool) -> Attempt<Vec<f64>> {
        let all: Vec<usize> = (0..u.len()).collect();
        let mut slopes = self.one_sided(u, value, &all, step).await?;
        let again: Vec<usize> = all.into_iter().filter(|&i| central || slopes[i].is_err()).collect();
        for (&i, behind) in again.iter().zip(self.one_sided(u, value, &again, -step).await?) {
            if let Ok(behind) = behind {
                slopes[i] = Ok(slopes[i].as_ref().map_or(behind, |ahead| 0.5 * (ahead + behind)));
            }
        }
        slopes.into_iter().collect()
    }

    async fn one_sided(
        &self,
        u: &Vector,
        value: f64,
        axes: &[usize],
        step: f64,
    ) -> Attempt<Vec<Attempt<f64>>> {
        let mut slopes = Vec::with_capacity(axes.len());
        for batch in axes.chunks((BATCH_NUMBERS / self.variables.len()).max(1)) {
            let mut points = Vec::new();
            for &i in batch {
                let mut moved = u.clone();
                moved[i] += step;
                points
                    .extend(self.variables.to_physical(moved.as_slice()).map_err(|error| error.to_string())?);
            }
            let answers = self.host.evaluate(points, false).await;
            slopes.extend(answers.into_iter().map(|answer| Ok((answer?.values[0] - value) / step)));
        }
        Ok(slopes)
    }
}

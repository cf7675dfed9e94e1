//! Finds the design point of one threshold after another, each from its neighbours (Sessa 2008, section 4.4.3).

use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::sampling::space::Space;
use crate::stochastic::reliability::search::descent::{DesignPoint, Settings, descend};
use crate::stochastic::reliability::search::design_point::{confirm_crossing, persist};
use crate::stochastic::reliability::search::directions::directions;
use crate::stochastic::reliability::search::limit_state::{Gradients, LimitState, Sample};
use crate::stochastic::reliability::vector::Vector;

/// A point beyond the surface that is nearer than this share of β starts another search.
const NEARER: f64 = 0.998;
/// A start is at most this far beyond the last design point.
const LONGEST_LEAP: f64 = 10.0;
/// How many starts may be passed over because the host fails there or has no gradient.
const SPARE_STARTS: usize = 8;
/// How far from the origin a run may stand in for one there.
const BESIDE: f64 = 1e-4;
/// The most predictions on the way to a threshold, and the least share of it that is worth a stop.
const MOST_RUNGS: usize = 16;
const LOWEST_RUNG: f64 = 0.04;
/// From this share of a threshold on, there is no further stop.
const SHORT_LEAP: f64 = 0.6;
const RUNG_TOLERANCE: f64 = 0.05;
const RUNG_ITERATIONS: usize = 12;
/// A prediction is good if the cosine between it and its normal is above this.
const ALIGNED: f64 = 0.5;
/// Two thresholds give a trend only if their ratio is below this.
const APART: f64 = 0.85;

pub(super) struct Sweep {
    variables: Variables,
    host: Host,
    settings: Settings,
    starts: usize,
    /// The response where all pulses are zero.
    pub median: f64,
    /// Its gradient there, which may vanish.
    gradient: Vector,
    /// Each solved threshold less the median, and its design point.
    solved: Vec<(f64, Vector)>,
}

impl Sweep {
    /// Runs the host at the origin or, since some hosts divide by zero when nothing moves, just beside it.
    pub async fn begin(variables: Variables, host: Host, settings: Settings, starts: usize) -> Result<Self> {
        let mut response = LimitState::new(variables.clone(), host.clone(), Gradients::Host);
        let size = variables.standard_len();
        let mut origin = response.sample(Vector::zeros(size)).await;
        if origin.is_err() {
            origin = response.sample(Vector::repeat(size, BESIDE / (size as f64).sqrt())).await;
        }
        let origin = match origin {
            Ok(origin) => origin,
            Err(reason) => {
                fail!(HostFailed, "the host failed under the mean excitation ({reason}); make it run there")
            }
        };
        let gradient = origin.alpha * -origin.slope;
        let median = origin.g - gradient.dot(&origin.u);
        Ok(Self { variables, host, settings, starts, median, gradient, solved: Vec::new() })
    }

    /// The order in which to solve: outwards from the median, the upper tail first.
    pub fn order(&self, thresholds: &[f64]) -> Vec<usize> {
        let key = |k: usize| (thresholds[k] < self.median, (thresholds[k] - self.median).abs());
        let mut order: Vec<usize> = (0..thresholds.len()).collect();
        order.sort_by(|&a, &b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
        order
    }

    /// The space in which to sample the passing of a threshold.
    pub fn space(&self, threshold: f64) -> Space {
        Space::new(self.variables.clone(), self.host.clone()).passing(threshold, self.median)
    }

    pub fn limit(&self, threshold: f64) -> LimitState {
        LimitState::passing(self.variables.clone(), self.host.clone(), threshold, self.median)
    }

    pub async fn solve(&mut self, threshold: f64) -> Result<DesignPoint> {
        let rise = threshold - self.median;
        if rise == 0.0 {
            fail!(
                InvalidValue,
                "it is the response to the mean excitation, and lies in neither tail; move it"
            );
        }
        let mut limit = self.limit(threshold);
        let mut first = self.approach(&mut limit, rise).await;
        let mut others = self.other_starts(rise);
        let (mut best, mut first_error, mut searches) = (None, None, 0);
        for _ in 0..self.starts + SPARE_STARTS {
            let start = match first.take() {
                Some(start) => Ok(start),
                None => start_at(&mut limit, others.next().unwrap_or_else(|| self.gradient.clone())).await,
            };
            searches += usize::from(start.is_ok());
            match self.search(&mut limit, start).await {
                Ok(found) => best = Some(self.nearer(best, found)),
                Err(error) => first_error = first_error.or(Some(error)),
            }
            if searches >= self.starts.max(if best.is_some() { 1 } else { 2 }) {
                break;
            }
        }
        let Some(mut best) = best else {
            return Err(self.explain(first_error, &limit));
        };
        if let Some(beyond) = limit.nearest_beyond().filter(|u| u.norm() < NEARER * best.distance).cloned() {
            let start = start_at(&mut limit, beyond).await;
            if let Ok(found) = self.search(&mut limit, start).await {
                best = self.nearer(Some(best), found);
            }
        }
        if let Err(error) = confirm_crossing(&mut limit, &best, self.settings.tolerance).await {
            return Err(self.explain(Some(error), &limit));
        }
        self.solved.push((rise, &best.direction * best.distance));
        Ok(best)
    }

    /// Says that a threshold is out of reach, unless the host or its gradient is the likelier cause.
    fn explain(&self, error: Option<Error>, limit: &LimitState) -> Error {
        let has_gradients = self.gradient.amax() > 0.0 || !self.solved.is_empty();
        let to_blame = |error: &Error| match error.kind() {
            ErrorKind::HostFailed => true,
            ErrorKind::Singular if !has_gradients => true,
            _ => limit.has_been(-1.0),
        };
        error.filter(to_blame).unwrap_or_else(|| {
            let message = format!(
                "the system cannot reach it, as far as the search can tell: the response got no further than \
                 {:.6e}; choose a nearer threshold, or check the host's gradient",
                limit.furthest()
            );
            Error::new(ErrorKind::NotConverged, message)
        })
    }

    /// The earlier point stands unless the other is nearer by more than the search can resolve.
    fn nearer(&self, earlier: Option<DesignPoint>, found: DesignPoint) -> DesignPoint {
        let margin = 1.0 + self.settings.tolerance.powi(2);
        earlier.filter(|earlier| earlier.distance <= margin * found.distance).unwrap_or(found)
    }

    async fn search(&self, limit: &mut LimitState, start: Result<Sample>) -> Result<DesignPoint> {
        persist(limit, start?, self.settings, &|_: &Sample| ()).await
    }

    /// The best start for a threshold, evaluated.
    ///
    /// From a poor prediction the search can end at a minimum that is a quarter too far out. So where the
    /// prediction is poor, this first climbs through thresholds of its own, each solved roughly.
    async fn approach(&mut self, limit: &mut LimitState, rise: f64) -> Option<Sample> {
        let rough = Settings { tolerance: RUNG_TOLERANCE, max_iterations: RUNG_ITERATIONS, ..self.settings };
        let mut goal = rise;
        for _ in 0..MOST_RUNGS {
            let mut own = self.limit(self.median + goal);
            let limit = if goal == rise { &mut *limit } else { &mut own };
            let start = start_at(limit, self.predict(goal)?).await.ok();
            let reached = self.tail(rise).next().map_or(0.0, |(reached, _)| reached / goal);
            let good =
                start.as_ref().is_some_and(|start| start.alpha.dot(&start.u) > ALIGNED * start.u.norm());
            if !good && reached < SHORT_LEAP && goal / rise > LOWEST_RUNG {
                goal *= 0.5 * (1.0 + reached);
            } else if goal == rise {
                return start;
            } else {
                let Some(start) = start else { break };
                let u = match descend(limit, start, rough, false, &|_: &Sample| ()).await {
                    Ok(point) => point.direction * point.distance,
                    Err(halt) if halt.centre.gap().abs() < 0.1 * halt.centre.u.norm() => halt.centre.u,
                    Err(_) => break,
                };
                self.solved.push((goal, u));
                goal = if goal / rise > 0.4 { rise } else { 2.0 * goal };
            }
        }
        start_at(limit, self.predict(rise)?).await.ok()
    }

    /// The points of one tail, from the outermost inwards.
    fn tail(&self, rise: f64) -> impl Iterator<Item = &(f64, Vector)> {
        self.solved.iter().rev().filter(move |(solved, _)| solved.signum() == rise.signum())
    }

    /// Extrapolates from the last two points of the tail (equation 4.36), of which the origin may be one.
    fn predict(&self, rise: f64) -> Option<Vector> {
        let (mut tail, origin) = (self.tail(rise), (0.0, Vector::zeros(self.gradient.len())));
        let Some((last, u)) = tail.next() else { return self.linear(rise) };
        let (before, v) = tail.find(|(before, _)| before / last < APART).unwrap_or(&origin);
        Some(u + ((u - v) * ((rise - last) / (last - before))).cap_magnitude(LONGEST_LEAP))
    }

    /// The design point of the system linearised at the origin.
    fn linear(&self, rise: f64) -> Option<Vector> {
        let slope = self.gradient.norm();
        (slope > 0.0).then(|| &self.gradient / slope * (rise / slope).clamp(-LONGEST_LEAP, LONGEST_LEAP))
    }

    /// The linear system's point, unless that was the first start, and then noise. Where nothing predicts the
    /// point, the response may be flat until the shaking is strong, so the noise grows past its usual size.
    fn other_starts(&self, rise: f64) -> impl Iterator<Item = Vector> + use<> {
        let (size, predicted) = (self.gradient.len(), self.predict(rise).map(|u| u.norm()));
        let usual = (size as f64).sqrt();
        let radii =
            [3.0, usual, 3.0 * usual, 9.0 * usual].map(|radius| [predicted.unwrap_or(radius); 2]).concat();
        let noise =
            directions(size).zip(radii.into_iter().cycle()).map(|(direction, radius)| direction * radius);
        self.tail(rise).next().and_then(|_| self.linear(rise)).into_iter().chain(noise)
    }
}

async fn start_at(limit: &mut LimitState, u: Vector) -> Result<Sample> {
    match limit.sample(u).await {
        Ok(start) if start.has_plane() => Ok(start),
        Ok(_) => fail!(Singular, "the gradient of the response vanishes; check that the host returns it"),
        Err(reason) => fail!(HostFailed, "the host failed ({reason}); make it converge up to the threshold"),
    }
}

//! Finds the design point of one threshold after another, each from its neighbours (Sessa 2008, section 4.4.3).

use crate::error::fail;
use crate::reliability::design_point::{confirm_crossing, persist};
use crate::reliability::{DesignPoint, Gradients, Host, LimitState, Sample, Settings, Vector, directions};
use crate::{Error, ErrorKind, Result, Variables};

/// A point beyond the surface that is nearer than this share of β starts another search.
const NEARER: f64 = 0.998;
/// A start is at most this far beyond the last design point.
const LONGEST_LEAP: f64 = 10.0;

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
    /// Runs the host at the origin.
    pub async fn begin(variables: Variables, host: Host, settings: Settings, starts: usize) -> Result<Self> {
        let mut response = LimitState::new(variables.clone(), host.clone(), Gradients::Host);
        let origin = match response.sample(Vector::zeros(variables.standard_len())).await {
            Ok(origin) => origin,
            Err(reason) => fail!(
                HostFailed,
                "the host failed under the mean excitation ({reason}); check that it runs there"
            ),
        };
        let gradient = origin.alpha * -origin.slope;
        Ok(Self { variables, host, settings, starts, median: origin.g, gradient, solved: Vec::new() })
    }

    /// The order in which to solve: outwards from the median, the upper tail first.
    pub fn order(&self, thresholds: &[f64]) -> Vec<usize> {
        let key = |k: usize| (thresholds[k] < self.median, (thresholds[k] - self.median).abs());
        let mut order: Vec<usize> = (0..thresholds.len()).collect();
        order.sort_by(|&a, &b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
        order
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
        let mut best: Option<DesignPoint> = None;
        let mut first_error = None;
        let (mut searches, mut failures) = (0, 0);
        for start in self.starts(rise).take(self.starts + 4) {
            match self.search(&mut limit, start).await {
                Ok(found) => {
                    searches += 1;
                    best = Some(self.nearer(best, found));
                }
                Err(error) => {
                    failures += usize::from(error.kind() == ErrorKind::NotConverged);
                    first_error.get_or_insert(error);
                }
            }
            if searches + failures >= self.starts.max(if best.is_some() { 1 } else { 2 }) {
                break;
            }
        }
        let Some(mut best) = best else {
            return Err(explain(first_error, &limit));
        };
        if let Some(beyond) = limit.nearest_beyond().filter(|u| u.norm() < NEARER * best.distance).cloned()
            && let Ok(found) = self.search(&mut limit, beyond).await
        {
            best = self.nearer(Some(best), found);
        }
        if let Err(error) = confirm_crossing(&mut limit, &best, self.settings.tolerance).await {
            return Err(explain(Some(error), &limit));
        }
        self.solved.retain(|(earlier, _)| *earlier != rise);
        self.solved.push((rise, &best.direction * best.distance));
        Ok(best)
    }

    /// The earlier point stands unless the other is nearer by more than the search can resolve.
    fn nearer(&self, earlier: Option<DesignPoint>, found: DesignPoint) -> DesignPoint {
        let margin = 1.0 + self.settings.tolerance.powi(2);
        earlier.filter(|earlier| earlier.distance <= margin * found.distance).unwrap_or(found)
    }

    async fn search(&self, limit: &mut LimitState, start: Vector) -> Result<DesignPoint> {
        match limit.sample(start).await {
            Ok(start) if start.has_plane() => persist(limit, start, self.settings, &|_: &Sample| ()).await,
            Ok(_) => fail!(Singular, "the gradient of the response vanishes; check that the host returns it"),
            Err(reason) => {
                fail!(HostFailed, "the host failed ({reason}); make it converge up to the threshold")
            }
        }
    }

    /// Where to start, the most promising first: from the neighbours, from the linear system, from noise.
    fn starts(&self, rise: f64) -> impl Iterator<Item = Vector> + use<> {
        let size = self.gradient.len();
        let mut side = self.solved.iter().rev().filter(|(solved, _)| solved.signum() == rise.signum());
        let origin = (0.0, Vector::zeros(size));
        let leap = |from: &Vector, step: Vector| from + step.cap_magnitude(LONGEST_LEAP);
        let warm = side.next().map(|(last, u)| {
            let (before, v) = side.next().unwrap_or(&origin);
            leap(u, (u - v) * ((rise - last) / (last - before)))
        });
        let slope = self.gradient.norm();
        let cold = (slope > 0.0).then(|| leap(&origin.1, &self.gradient / slope * (rise / slope)));
        let radius = warm.as_ref().or(cold.as_ref()).map_or(3.0, Vector::norm);
        warm.into_iter().chain(cold).chain(directions(size).map(move |direction| direction * radius))
    }
}

fn explain(error: Option<Error>, limit: &LimitState) -> Error {
    let error = error.unwrap_or_else(|| Error::new(ErrorKind::Internal, "no search was started"));
    if limit.has_been(-1.0) || error.kind() == ErrorKind::HostFailed {
        return error;
    }
    error.within("no excitation that was tried made the response pass it, so the system may not reach it")
}

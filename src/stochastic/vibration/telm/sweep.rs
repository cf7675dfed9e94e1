//! Finds the design point of one threshold after another, each from its neighbours (Sessa 2008, section 4.4.3).

use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::sampling::space::Space;
use crate::stochastic::reliability::search::descent::{DesignPoint, Halt, Settings, descend};
use crate::stochastic::reliability::search::design_point::{confirm_crossing, persist};
use crate::stochastic::reliability::search::diagnosis;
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
    /// What the first search of each threshold has found. Further starts leave it alone, so that with more of them
    /// every threshold still has the starts that it had with fewer.
    solved: Vec<Solved>,
}

struct Solved {
    /// The threshold less the median.
    rise: f64,
    u: Vector,
}

/// The searches for one threshold.
struct Attempts {
    limit: LimitState,
    settings: Settings,
    best: Option<DesignPoint>,
    /// How many starts have been tried, and how many of them could be searched from.
    tried: usize,
    searched: usize,
    first_failure: Option<Failure>,
    /// The last point beyond the surface from which a search has begun.
    followed: Option<Vector>,
}

enum Failure {
    AtStart(Error),
    UnderWay(Box<Halt>),
}

impl Attempts {
    /// Searches from a start, and once more from any point beyond the surface that proves nearer than the best.
    async fn add(&mut self, start: Result<Sample>) {
        self.tried += 1;
        self.searched += usize::from(start.is_ok());
        self.search(start).await;
        let Some(best) = &self.best else { return };
        let beyond = self.limit.nearest_beyond().filter(|u| u.norm() < NEARER * best.distance);
        if let Some(beyond) = beyond.filter(|&u| self.followed.as_ref() != Some(u)).cloned() {
            self.followed = Some(beyond.clone());
            let start = start_at(&mut self.limit, beyond).await;
            self.search(start).await;
        }
    }

    async fn search(&mut self, start: Result<Sample>) {
        let failure = match start {
            Err(error) => Failure::AtStart(error),
            Ok(start) => match persist(&mut self.limit, start, self.settings, &|_| ()).await {
                Err(halt) => Failure::UnderWay(Box::new(halt)),
                Ok(found) => {
                    // The earlier point stands unless the other is nearer by more than the search can resolve.
                    let margin = 1.0 + self.settings.tolerance.powi(2);
                    self.best = self
                        .best
                        .take()
                        .filter(|best| best.distance <= margin * found.distance)
                        .or(Some(found));
                    return;
                }
            },
        };
        self.first_failure.get_or_insert(failure);
    }

    /// The best point, if the response does pass the threshold there.
    async fn confirmed(&mut self) -> Option<&DesignPoint> {
        let best = self.best.as_ref()?;
        confirm_crossing(&mut self.limit, best, self.settings.tolerance).await.ok().map(|()| best)
    }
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

    /// The design point of a threshold. The first search starts at `given`, if there is one.
    pub async fn solve(&mut self, threshold: f64, given: Option<&Vector>) -> Result<DesignPoint> {
        let rise = threshold - self.median;
        if rise == 0.0 {
            fail!(
                InvalidValue,
                "it is the response to the mean excitation, and lies in neither tail; move it"
            );
        }
        let mut limit = self.limit(threshold);
        let first = match given {
            Some(u) => {
                Some(start_at(&mut limit, u.clone()).await.map_err(|error| error.within("its start point"))?)
            }
            None => self.approach(&mut limit, rise).await,
        };
        let mut others = self.other_starts(rise);
        let mut attempts = Attempts {
            limit,
            settings: self.settings,
            best: None,
            tried: 0,
            searched: 0,
            first_failure: None,
            followed: None,
        };
        if let Some(first) = first {
            attempts.add(Ok(first)).await;
        }
        self.search_on(&mut attempts, &mut others, 1).await;
        let (tried, mut point) = (attempts.tried, attempts.confirmed().await.cloned());
        self.solved.extend(point.iter().map(|point| Solved { rise, u: &point.direction * point.distance }));
        self.search_on(&mut attempts, &mut others, self.starts).await;
        if attempts.tried > tried {
            point = attempts.confirmed().await.cloned();
        }
        match point {
            Some(point) => Ok(point),
            None => Err(self.explain(attempts).await),
        }
    }

    /// Goes on until there have been `starts` searches, or two if none has succeeded.
    async fn search_on(
        &self,
        attempts: &mut Attempts,
        others: &mut (dyn Iterator<Item = Vector> + Send),
        starts: usize,
    ) {
        while attempts.searched < starts.max(if attempts.best.is_some() { 1 } else { 2 })
            && attempts.tried < starts + SPARE_STARTS
            && let Some(u) = others.next()
        {
            let start = start_at(&mut attempts.limit, u).await;
            attempts.add(start).await;
        }
    }

    /// Says that a threshold is out of reach, unless the host, its gradient or the options are the likelier cause.
    async fn explain(&self, attempts: Attempts) -> Error {
        let (limit, has_gradients) = (&attempts.limit, self.gradient.amax() > 0.0 || !self.solved.is_empty());
        match attempts.first_failure.filter(|_| attempts.best.is_none()) {
            Some(Failure::AtStart(error))
                if error.kind() == ErrorKind::HostFailed || !has_gradients || limit.has_been(-1.0) =>
            {
                return error;
            }
            Some(Failure::UnderWay(halt)) => {
                let diagnosis = diagnosis::explain(limit, &halt, self.settings.tolerance).await;
                if !diagnosis.is_out_of_reach {
                    return diagnosis.error;
                }
            }
            _ => {}
        }
        let message = format!(
            "the system cannot reach it, as far as the search can tell: the response got no further than {:.6e}; \
             choose a nearer threshold, or check the host's gradient",
            limit.furthest()
        );
        Error::new(ErrorKind::NotConverged, message)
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
            let reached = self.tail(rise).next().map_or(0.0, |solved| solved.rise / goal);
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
                self.solved.push(Solved { rise: goal, u });
                goal = if goal / rise > 0.4 { rise } else { 2.0 * goal };
            }
        }
        start_at(limit, self.predict(rise)?).await.ok()
    }

    /// The points of one tail, from the outermost inwards.
    fn tail(&self, rise: f64) -> impl Iterator<Item = &Solved> {
        self.solved.iter().rev().filter(move |solved| solved.rise.signum() == rise.signum())
    }

    /// Extrapolates from the last two points of the tail (equation 4.36), of which the origin may be one.
    fn predict(&self, rise: f64) -> Option<Vector> {
        let (mut tail, origin) =
            (self.tail(rise), Solved { rise: 0.0, u: Vector::zeros(self.gradient.len()) });
        let Some(Solved { rise: last, u }) = tail.next() else { return self.linear(rise) };
        let Solved { rise: before, u: v } = tail.find(|before| before.rise / last < APART).unwrap_or(&origin);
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

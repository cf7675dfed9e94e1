//! Finds the design point: chooses starts, runs the local search from each, and checks what it returns.

use super::descent::{self, Cause, DesignPoint, Halt, Settings, Visit};
use super::diagnosis;
use super::directions::directions;
use super::limit_state::{LimitState, Sample};
use super::saddle;
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::reliability::vector::Vector;

/// How far from the origin to look, each way, for a start when the origin itself will not do.
const ESCAPES: [f64; 6] = [0.1, 0.5, 1.0, 2.0, 4.0, 8.0];
/// How far out the further starts lie, in turn, over the distance of the best point so far.
const SHARES: [f64; 4] = [1.0, 1.0, 0.5, 0.5];
/// How often the search may begin again from a nearer point than its last answer.
const MOST_RESTARTS: usize = 10;
const BISECTIONS: usize = 10;
/// Before failure is called impossible, g is tried in this many directions, and along this many axes both ways.
const LAST_LOOKS: usize = 32;

/// The distinct design points, nearest first. Afterwards `limit` has the sign that makes it positive at the origin.
///
/// Searches start from each of `given`, or else from the origin, and then from `further` other points. Each start
/// is followed to its end before the next begins, so more starts can only bring the first point nearer.
/// `visit` sees each point that the searches move to, and the host's g there.
pub(crate) async fn find(
    limit: &mut LimitState,
    given: &[Vector],
    mut further: usize,
    settings: Settings,
    visit: &(dyn Fn(&Sample, f64) + Sync),
) -> Result<Vec<DesignPoint>> {
    let firsts =
        if given.is_empty() { vec![first_sample(limit).await?] } else { given_samples(limit, given).await? };
    let (sign, size) = (limit.sign(), limit.variables.standard_len());
    let visit = |sample: &Sample| visit(sample, sign * sample.g);
    let mut finder =
        Finder { limit, settings, visit: &visit, best: None, all: Vec::new(), halt: None, followed: None };
    for start in firsts {
        finder.search_from(start).await;
    }
    if finder.best.is_none() && finder.halt.as_ref().is_some_and(|halt| halt.had_stalled) {
        finder.look_further().await;
    }
    if !given.is_empty() && further > 0 {
        further -= 1;
        if let Some(origin) = with_plane(finder.limit, Vector::zeros(size)).await {
            finder.search_from(origin).await;
        }
    }
    for (direction, share) in directions(size).zip(SHARES.iter().cycle()).take(further) {
        let distance = share * finder.best.as_ref().map_or(3.0, |best| best.distance.max(1.0));
        if let Some(start) = with_plane(finder.limit, direction * distance).await {
            let found = descent::descend(finder.limit, start, settings, false, &visit).await;
            finder.settle(found.ok()).await;
        }
    }
    finder.finish().await
}

/// The state of a search from several starts.
struct Finder<'a> {
    limit: &'a mut LimitState,
    settings: Settings,
    visit: Visit<'a>,
    best: Option<DesignPoint>,
    /// Every point that a search has ended at, except known saddles.
    all: Vec<DesignPoint>,
    /// The first search that failed since `best` last changed.
    halt: Option<Box<Halt>>,
    /// The last point beyond the surface from which a search has begun again.
    followed: Option<Vector>,
}

impl Finder<'_> {
    async fn search_from(&mut self, start: Sample) {
        let found = self.persist(start).await;
        self.settle(found).await;
    }

    async fn persist(&mut self, start: Sample) -> Option<DesignPoint> {
        let mut outcome = persist(self.limit, start, self.settings, self.visit).await;
        // Noise in g may be what stopped it, or else the wide step that noise has called for.
        for _ in 0..2 {
            let Some(halt) = outcome.as_ref().err().filter(|halt| !halt.was_cut_short()) else { break };
            self.limit.allow_narrower_step();
            let Some(start) = self.limit.review_step(&halt.centre).await else { break };
            outcome = persist(self.limit, start, self.settings, self.visit).await;
        }
        outcome.map_err(|halt| _ = self.halt.get_or_insert(Box::new(halt))).ok()
    }

    /// How much nearer than `point` another must be to count as nearer.
    fn margin(&self, point: &DesignPoint) -> f64 {
        0.25 * self.settings.tolerance * point.distance.max(1.0)
            + 3.0 * self.limit.noise() / point.sample.slope
    }

    fn improves(&self, point: &DesignPoint) -> bool {
        let margin = |best: &DesignPoint| if best.is_near(point) { self.margin(best) } else { 0.0 };
        self.best.as_ref().is_none_or(|best| point.distance < best.distance - margin(best))
    }

    /// A point beyond the surface that shows the best point not to be the nearest.
    fn nearer_beyond(&self) -> Option<Vector> {
        let best = self.best.as_ref()?;
        self.limit.nearest_beyond().filter(|u| u.norm() < best.distance - self.margin(best)).cloned()
    }

    /// Takes in the end of a search, and begins again for as long as g is known to change sign nearer than the best.
    async fn settle(&mut self, mut found: Option<DesignPoint>) {
        for restarts in 0..=MOST_RESTARTS {
            if let Some(point) = found.take() {
                self.take_in(point).await;
            }
            let beyond = self
                .nearer_beyond()
                .filter(|u| restarts < MOST_RESTARTS && self.followed.as_ref() != Some(u));
            let Some(beyond) = beyond else { return };
            let start = on_surface(self.limit, beyond).await;
            self.followed = self.limit.nearest_beyond().cloned();
            let Some(start) = start else { return };
            found = self.persist(start).await;
            if !found.as_ref().is_some_and(|point| self.improves(point)) {
                self.followed = self.limit.nearest_beyond().cloned();
            }
        }
    }

    /// A point that is the nearest so far is checked for noise in its differences, and for being a saddle.
    async fn take_in(&mut self, mut point: DesignPoint) {
        if self.improves(&point)
            && let Some(start) = self.limit.review_step(&point.sample).await
        {
            let Some(again) = self.persist(start).await else { return };
            point = again;
        }
        if self.improves(&point) {
            let inside = point.distance - 2.0 * self.margin(&point);
            (self.best, self.halt) = (Some(point.clone()), None);
            if inside > 0.0 && saddle::look_beside(self.limit, &point, inside).await {
                return;
            }
        }
        self.all.push(point);
    }

    /// Looks all around for the other sign of g, after a search that has not met it.
    async fn look_further(&mut self) {
        let size = self.limit.variables.standard_len();
        let axis = |k: usize| Vector::from_fn(size, |i, _| if i == k / 2 { [6.0, -6.0][k % 2] } else { 0.0 });
        let radii = [3.0, 3.0, 6.0, 6.0, 10.0, 10.0].into_iter().cycle();
        let around =
            directions(size).zip(radii).map(|(direction, radius)| direction * radius).take(LAST_LOOKS);
        if self.limit.nearest_beyond().is_none() {
            look_for_other_sign(self.limit, &mut (0..2 * size.min(LAST_LOOKS)).map(axis).chain(around)).await;
            if let Some(beyond) = self.limit.nearest_beyond().cloned()
                && let Some(start) = on_surface(self.limit, beyond).await
            {
                self.search_from(start).await;
            }
        }
    }

    /// The best point, and then by their distance the others that are neither it, nor each other, nor saddles.
    async fn finish(mut self) -> Result<Vec<DesignPoint>> {
        let (tolerance, beyond) = (self.settings.tolerance, self.nearer_beyond());
        if let Some(halt) = self.halt.as_ref().filter(|_| self.best.is_none() || beyond.is_some()) {
            return Err(diagnosis::explain(self.limit, halt, tolerance).await.error);
        }
        let Some(best) = self.best else {
            fail!(Internal, "a search ended with no outcome; please report it")
        };
        diagnosis::check_noise(self.limit, &best.sample, tolerance)?;
        if let Some(beyond) = beyond {
            let origin = &beyond * 0.0;
            diagnosis::check_continuity(
                self.limit,
                [&origin, &beyond],
                tolerance * best.sample.slope.min(self.limit.scale()),
            )
            .await?;
            fail!(
                NotConverged,
                "the search stops {:.4} from the origin, but g changes sign nearer than that; check g for noise and \
                 its gradient for mistakes, or raise \"starts\" or \"tolerance\"",
                best.distance
            );
        }
        let tolerance = self.limit.attainable(tolerance, &best.sample);
        confirm_crossing(self.limit, &best, tolerance).await?;

        self.all.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut points = vec![best];
        for other in self.all {
            let inside = other.distance * (1.0 - 0.5 * tolerance);
            if !points.iter().any(|point| point.is_near(&other))
                && !saddle::look_beside(self.limit, &other, inside).await
            {
                points.push(other);
            }
        }
        Ok(points)
    }
}

/// The local search, begun again on the surface if it gets stuck on the way there: in a dip of g, on an
/// exponential slope, or at the edge of a region where the host fails.
pub(crate) async fn persist(
    limit: &mut LimitState,
    start: Sample,
    settings: Settings,
    visit: Visit<'_>,
) -> std::result::Result<DesignPoint, Halt> {
    let halt = match descent::descend(limit, start, settings, false, visit).await {
        Err(halt) if halt.cause != Cause::OutOfIterations => halt,
        outcome => return outcome,
    };
    let ahead = (-4..6).map(|k| &halt.centre.u + &halt.centre.alpha * 2_f64.powi(k));
    let around = directions(halt.centre.u.len()).zip([4.0, 8.0].map(|r| [r; 4]).concat()).map(|(d, r)| d * r);
    look_for_other_sign(limit, &mut ahead.chain(around)).await;
    let fresh = match limit.nearest_beyond().cloned() {
        Some(beyond) => on_surface(limit, beyond).await,
        None => None,
    };
    let start = match fresh {
        Some(start) => start,
        None if halt.cause == Cause::Stuck => halt.centre,
        None => return Err(halt),
    };
    descent::descend(limit, start, settings, true, visit).await
}

/// Tries one point after another, until `limit` knows one beyond the surface.
async fn look_for_other_sign(limit: &mut LimitState, points: &mut (dyn Iterator<Item = Vector> + Send)) {
    while limit.nearest_beyond().is_none()
        && let Some(u) = points.next()
    {
        _ = limit.value(&u).await;
    }
}

async fn with_plane(limit: &mut LimitState, u: Vector) -> Option<Sample> {
    limit.sample(u).await.ok().filter(Sample::has_plane)
}

/// Gives `limit` the sign that makes it positive at the origin, as the tangent plane of `sample` has it.
fn orient(limit: &mut LimitState, sample: Sample) -> Sample {
    let at_origin = sample.g + sample.slope * sample.alpha.dot(&sample.u);
    if at_origin < 0.0 || (at_origin == 0.0 && !sample.has_plane()) {
        limit.negate();
        return sample.negated();
    }
    sample
}

/// The samples at the user's starts. It also settles the sign of `limit`.
async fn given_samples(limit: &mut LimitState, given: &[Vector]) -> Result<Vec<Sample>> {
    let at_origin = limit.value(&(&given[0] * 0.0)).await;
    if at_origin.as_ref().is_ok_and(|&g| g < 0.0) {
        limit.negate();
    }
    let mut samples = Vec::new();
    for (k, u) in given.iter().enumerate() {
        match limit.sample(u.clone()).await {
            Ok(sample) if !sample.has_plane() => {
                fail!(Singular, "the gradient vanishes at start point {k}; choose another")
            }
            Ok(sample) => {
                samples.push(if k == 0 && at_origin.is_err() { orient(limit, sample) } else { sample })
            }
            Err(reason) => fail!(HostFailed, "the host failed at start point {k} ({reason}); choose another"),
        }
    }
    Ok(samples)
}

/// A sample with a tangent plane, at the origin if possible. It also settles the sign of `limit`.
async fn first_sample(limit: &mut LimitState) -> Result<Sample> {
    let size = limit.variables.standard_len();
    let escapes = directions(size).zip(ESCAPES.map(|r| [r; 2]).concat()).map(|(d, r)| d * r);
    let (mut answered, mut reason) = (false, String::new());
    for u in std::iter::once(Vector::zeros(size)).chain(escapes) {
        match limit.sample(u).await {
            Ok(sample) => {
                // Where the host fails at the origin, the nearest tangent plane stands in for it.
                let sample = if answered { sample } else { orient(limit, sample) };
                if sample.has_plane() {
                    return Ok(sample);
                }
                answered = true;
            }
            Err(failure) => reason = failure,
        }
    }
    let tried = format!("at the medians and at {} points around them", 2 * ESCAPES.len());
    if !answered {
        fail!(HostFailed, "the host failed {tried} ({reason}); check that it runs at the medians");
    }
    let cure = match limit.given_step() > 0.0 {
        true => "raise \"difference_step\" if the host prints few digits",
        false => "set \"differences\" if the host has no gradients",
    };
    if limit.nearest_beyond().is_some() {
        fail!(
            Singular,
            "the gradient vanishes {tried}, yet g changes sign among them; {cure}, or if g jumps from one level to \
             another, use \"subset\" or \"monte_carlo\""
        );
    }
    fail!(Singular, "the gradient vanishes {tried}; make g depend on the variables, or {cure}")
}

/// A sample with a tangent plane, where the line from the origin to `beyond` crosses the surface.
async fn on_surface(limit: &mut LimitState, beyond: Vector) -> Option<Sample> {
    let (mut inner, mut outer) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let share = 0.5 * (inner + outer);
        let is_beyond = limit.value(&(&beyond * share)).await.is_ok_and(|g| g <= 0.0);
        *(if is_beyond { &mut outer } else { &mut inner }) = share;
    }
    match with_plane(limit, &beyond * outer).await {
        None => with_plane(limit, &beyond * inner).await,
        found => found,
    }
}

/// Refuses a point where g only touches zero, or only rounds to it: nothing fails there.
pub(crate) async fn confirm_crossing(
    limit: &mut LimitState,
    point: &DesignPoint,
    tolerance: f64,
) -> Result<()> {
    'sides: for side in [-1.0, 1.0] {
        let (far, mut is_clipped) = (10.0 * tolerance.max(1e-3), point.sample.slope > 1e-6 * limit.scale());
        for step in [&point.across * tolerance, &point.across * far, &point.direction * far] {
            if limit.has_been(side) {
                continue 'sides;
            }
            let u = &point.direction * point.distance - step * (side * point.distance.max(1.0));
            match limit.value(&u).await {
                Ok(g) if side * g <= 0.0 => is_clipped &= g == 0.0,
                // A host may well fail past the surface, and that says nothing against the point.
                _ => continue 'sides,
            }
        }
        // A gradient that is far too large, by mistake or from a difference across a jump, ends a search anywhere.
        let ends = [-far, far].map(|step| &point.sample.u + &point.sample.alpha * step);
        diagnosis::check_continuity(limit, [&ends[0], &ends[1]], 0.0).await?;
        diagnosis::check_gradient(limit, &point.sample).await?;
        let outcome = match is_clipped {
            true => "and stays there".into(),
            false => format!("but does not change sign there, so failure may be {}", limit.verdict(-side)),
        };
        fail!(
            NotConverged,
            "g reaches 0 at {:.4} from the origin {outcome}; let g go on past 0",
            point.distance
        );
    }
    Ok(())
}

//! Follows the responses through time, in panels that are halved until their moments and hazards have settled.

use super::cascade::{Cascade, State};
use super::expansion::Expansion;
use super::moments::{Modal, Moments, StationaryPart};
use super::panel::POINTS;
use super::white::White;
use crate::base::error::fail;
use crate::base::{Result, check, interrupt, memory};
use crate::stochastic::probability::process::Source;

/// The largest relative difference between the moments from one panel and from its parts. Those from the parts are
/// far more accurate, and are the ones kept.
const TOLERANCE: f64 = 1e-9;
/// The most halvings of a time step, and of all steps together.
const DEEPEST: usize = 60;
const MOST_HALVINGS: usize = 1_000_000;

/// Gives the hazards of a response at one time.
pub(super) type Hazards<'a> = &'a dyn Fn(usize, &Moments) -> Result<[f64; 3]>;

enum Integration<'a> {
    /// The spectral density of unmodulated white noise.
    ClosedForm(f64),
    Quadrature(Cascade<'a>),
}

/// All that is known at one time.
#[derive(Clone)]
pub(super) struct Instant {
    pub time: f64,
    state: Option<State>,
    pub moments: Vec<Moments>,
    pub hazards: Vec<[f64; 3]>,
    pub integrals: Vec<[f64; 3]>,
}

/// Estimates of what the variances reach, and of what the integrals gain, later in the same time step. A panel's error
/// is judged against them, so that a response that is still tiny is not refined without end.
struct ErrorScale {
    variances: Vec<[f64; 2]>,
    integrals: Vec<[f64; 3]>,
}

pub(super) struct March<'a> {
    expansion: &'a Expansion,
    integration: Integration<'a>,
    hazards: Option<Hazards<'a>>,
    /// Where a modulation is not smooth, in rising order.
    corners: Vec<f64>,
    /// The end of the present smooth stretch.
    end: f64,
    halvings: usize,
    /// In closed form, the share of the modes that are stationary by now.
    stationary: StationaryPart,
    pub now: Instant,
}

impl<'a> March<'a> {
    /// `times` are the time step and the duration.
    pub fn new(
        expansion: &'a Expansion,
        sources: &'a [Source],
        times: [f64; 2],
        hazards: Option<Hazards<'a>>,
    ) -> Result<Self> {
        let branches = || sources.iter().flat_map(|source| &source.branches);
        let modulations = || branches().flat_map(|branch| &branch.envelope.modulations);
        let (integration, state) = if modulations().count() == 0
            && branches().all(|branch| branch.poles.is_empty())
        {
            (Integration::ClosedForm(sources[0].psd * sources[0].branches[0].envelope.factor.powi(2)), None)
        } else {
            let cascade = Cascade::new(&expansion.poles, sources, &times)?;
            let state = cascade.start()?;
            (Integration::Quadrature(cascade), Some(state))
        };
        let mut corners: Vec<f64> =
            modulations().flat_map(|modulation| modulation.corners(times[0])).collect();
        corners.sort_by(f64::total_cmp);
        let m = expansion.responses.len();
        memory::room("the moments", m * DEEPEST + 4 * expansion.poles.len(), 128)?;
        let (moments, zeros) = (vec![Moments::default(); m], vec![[0.0; 3]; m]);
        let now = Instant { time: 0.0, state, moments, hazards: zeros.clone(), integrals: zeros };
        let stationary = expansion.no_stationary_part();
        Ok(Self { expansion, integration, hazards, corners, end: 0.0, halvings: 0, stationary, now })
    }

    /// Calls `read` with the modal covariances of a point.
    pub fn with_modal<T>(&self, point: &Instant, read: impl FnOnce(&dyn Modal) -> T) -> T {
        match (&point.state, &self.integration) {
            (Some(state), _) => read(state),
            (None, Integration::ClosedForm(psd)) => {
                read(&White::new(&self.expansion.poles, *psd, point.time))
            }
            (None, Integration::Quadrature(_)) => unreachable!("the quadrature starts with a state"),
        }
    }

    /// Moves on by a time step `dt`, which ends at `time`.
    pub fn step(&mut self, dt: f64, time: f64) -> Result<()> {
        let (slack, mut whole) = (8.0 * f64::EPSILON * time, true);
        while let Some(&corner) =
            self.corners.iter().find(|&&t| t > self.now.time + slack && t < time - slack)
        {
            self.stretch(corner - self.now.time, corner)?;
            whole = false;
        }
        self.stretch(if whole { dt } else { time - self.now.time }, time)
    }

    fn stretch(&mut self, length: f64, end: f64) -> Result<()> {
        let m = self.now.moments.len();
        self.end = end;
        self.panel(length, 0, &ErrorScale { variances: vec![[0.0; 2]; m], integrals: vec![[0.0; 3]; m] })?;
        self.now.time = end;
        Ok(())
    }

    fn advance(&mut self, point: &mut Instant, length: f64) -> Result<()> {
        interrupt::check()?;
        if let (Integration::Quadrature(cascade), Some(state)) = (&mut self.integration, &mut point.state) {
            // Rounding must not carry a point past a jump.
            let last = self.end * (1.0 - 16.0 * f64::EPSILON);
            cascade.advance(state, length, &POINTS.map(|share| last.min(point.time + share * length)))?;
        }
        point.time += length;
        point.moments =
            self.with_modal(point, |modal| self.expansion.moments(modal, self.stationary.clone()))?;
        point.moments.iter().try_for_each(|moments| {
            check::finite("a variance", &moments.noise)
                .and(check::finite("a covariance", &moments.covariances))
        })
    }

    /// Sums once, for all later times, the pairs of modes whose transients have died away.
    fn gather_stationary(&mut self) -> Result<()> {
        let (poles, time) = (&self.expansion.poles, self.now.time);
        let changing = White::changing(poles, time);
        if let Integration::ClosedForm(psd) = self.integration
            && changing < self.stationary.first
        {
            self.expansion.settle(&mut self.stationary, &White::new(poles, psd, time), changing)?;
        }
        Ok(())
    }

    /// Crosses a panel in one go, or else in halves.
    fn panel(&mut self, length: f64, depth: usize, scale: &ErrorScale) -> Result<()> {
        let Some([first, second]) =
            self.attempt(length, scale, depth == DEEPEST || length < 1e-9 * self.now.time)?
        else {
            return Ok(());
        };
        self.halvings += 1;
        if self.halvings > MOST_HALVINGS {
            fail!(
                TooLarge,
                "the response swings too often by t = {:?} to be followed; give the excitation more steps or a shorter \
                 duration, or keep fewer \"modes\"",
                self.now.time
            );
        }
        self.panel(0.5 * length, depth + 1, &first)?;
        self.panel(0.5 * length, depth + 1, &second)
    }

    /// Crosses a panel, or returns the scale of errors for each of its halves.
    fn attempt(
        &mut self,
        length: f64,
        scale: &ErrorScale,
        last_try: bool,
    ) -> Result<Option<[ErrorScale; 2]>> {
        let (mut next, exact) = (self.now.clone(), self.now.state.is_none());
        let parts = if self.hazards.is_some() { 4 } else { 2 - usize::from(exact) };
        let mut samples = vec![next.hazards.clone()];
        for _ in 0..parts {
            self.advance(&mut next, length / parts as f64)?;
            if let Some(hazards) = self.hazards {
                next.hazards =
                    next.moments.iter().enumerate().map(|(k, now)| hazards(k, now)).collect::<Result<_>>()?;
                samples.push(next.hazards.clone());
            }
        }
        let larger = |(now, later): (&Moments, &[f64; 2])| {
            [0, 1]
                .map(|j| if now.variances[j].is_finite() { now.variances[j].max(later[j]) } else { later[j] })
        };
        let variances: Vec<[f64; 2]> = next.moments.iter().zip(&scale.variances).map(larger).collect();
        let (mut settled, mut later) = (true, scale.integrals.clone());

        // The hazards are integrated by Boole's rule, and its difference from Simpson's is the error. Under modulated
        // noise a panel is costly, so negligible hazards are not refined there.
        let (tolerance, floor) = if exact { (1e-7, 1e-290) } else { (1e-6, 1e-20) };
        let swinging = !exact || self.expansion.poles.iter().any(|pole| pole.re * self.now.time > -21.0);
        for (k, j) in (0..later.len() * 3).filter(|_| parts == 4).map(|i| (i / 3, i % 3)) {
            let sum = |weights: [f64; 5]| length * (0..5).map(|i| weights[i] * samples[i][k][j]).sum::<f64>();
            let (boole, moments) = (sum([7.0, 32.0, 12.0, 32.0, 7.0]) / 90.0, next.moments[k]);
            next.integrals[k][j] += boole;
            later[k][j] += sum([0.0, 0.0, 1.0, 4.0, 1.0]) / 12.0;
            let allowed = tolerance * (next.integrals[k][j] + scale.integrals[k][j] + floor);
            let noise = 1e3 * boole * (moments.noise[0] / moments.variances[0]).min(1.0);
            let too_long = swinging && length * length * moments.variances[1] > 16.0 * moments.variances[0];
            settled &= (sum([1.0, -4.0, 6.0, -4.0, 1.0]) / 180.0).abs() <= allowed + noise
                && !(too_long && boole > allowed);
        }
        if settled && !exact {
            let mut whole = self.now.clone();
            self.advance(&mut whole, length)?;
            settled = (0..variances.len()).all(|k| agree(&next.moments[k], &whole.moments[k], variances[k]));
        }
        if settled || last_try {
            self.now = next;
            self.gather_stationary()?;
            return Ok(None);
        }
        Ok(Some(
            [later, scale.integrals.clone()]
                .map(|integrals| ErrorScale { variances: variances.clone(), integrals }),
        ))
    }
}

/// Whether two estimates agree, for a response whose variances reach these `sizes`.
fn agree(fine: &Moments, coarse: &Moments, sizes: [f64; 2]) -> bool {
    let allowed = [0, 1].map(|j| TOLERANCE * sizes[j] + 30.0 * fine.noise[j] + 1e-290);
    let variance = |j: usize| {
        fine.variances[j].is_infinite() || (fine.variances[j] - coarse.variances[j]).abs() <= allowed[j]
    };
    let covariance = |j: usize| {
        (fine.covariances[j] - coarse.covariances[j]).abs() <= allowed[0].sqrt() * allowed[1].sqrt()
    };
    (0..2).all(|j| variance(j) && (fine.variances[1].is_infinite() || covariance(j)))
}

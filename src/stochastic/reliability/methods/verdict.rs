//! What differences at ever smaller steps say about one claimed derivative.
//!
//! From one step to a tenth of it, the gap between the forward and the backward difference shrinks on a smooth
//! function, stays on a kink, and grows with noise or a jump. How much a difference changes is its uncertainty.

/// From the best to the worst. The numbers are part of the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Agrees = 0,
    /// The two sides differ, and the derivative is one of them or lies between.
    Kink = 1,
    /// The differences never settle.
    Unclear = 2,
    Wrong = 3,
}

/// The one-sided differences at one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slopes {
    pub forward: f64,
    pub backward: f64,
}

impl Slopes {
    fn central(self) -> f64 {
        0.5 * (self.forward + self.backward)
    }

    fn gap(self) -> f64 {
        (self.forward - self.backward).abs()
    }

    fn is_flat(self) -> bool {
        self.forward == 0.0 && self.backward == 0.0
    }

    /// How far both sides have moved from those of another step.
    fn drift(self, other: Self) -> f64 {
        (self.forward - other.forward).abs() + (self.backward - other.backward).abs()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// The relative distance of the derivative from the central difference of `slopes`; NaN with no difference.
    pub error: f64,
    pub slopes: Slopes,
}

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub claimed: f64,
    /// By falling step.
    steps: Vec<Slopes>,
}

impl Evidence {
    pub(crate) fn new(claimed: f64) -> Self {
        Self { claimed, steps: Vec::new() }
    }

    /// Leaves out a step that is too small to show in x, or in a response that larger ones did change.
    pub(crate) fn add(&mut self, slopes: Slopes) {
        let lost = slopes.is_flat() && self.claimed != 0.0 && self.steps.iter().any(|step| !step.is_flat());
        if slopes.gap().is_finite() && !lost {
            self.steps.push(slopes);
        }
    }

    /// The size of the derivative, by the largest step.
    pub(crate) fn size(&self) -> f64 {
        self.steps.first().map_or(0.0, |step| step.forward.abs().max(step.backward.abs()))
    }

    pub(crate) fn judge(&self, floor: f64, tolerance: f64) -> Finding {
        let size =
            |slopes: Slopes| slopes.central().abs().max(self.claimed.abs()).max(floor).max(f64::MIN_POSITIVE);
        let finding = |verdict, slopes: Slopes| Finding {
            verdict,
            error: (slopes.central() - self.claimed).abs() / size(slopes),
            slopes,
        };
        let pairs = || self.steps.windows(2).map(|pair| (pair[0], pair[1], tolerance * size(pair[1])));
        let smooth = |coarse: Slopes, fine: Slopes, slack: f64| fine.gap() <= 0.3 * coarse.gap() + slack;
        for (coarse, fine, slack) in pairs() {
            let agreeing =
                [fine, coarse].into_iter().find(|step| (step.central() - self.claimed).abs() <= slack);
            if let Some(step) = agreeing.filter(|_| {
                smooth(coarse, fine, slack) || coarse.gap() <= slack || fine.gap() > 3.0 * coarse.gap()
            }) {
                return finding(Verdict::Agrees, step);
            }
        }
        // The smallest steps that settle have the last word: larger ones may straddle a kink nearby.
        for (k, (coarse, fine, slack)) in pairs().enumerate().rev() {
            // Noise shows best at smaller steps still, where it is ten times as large at each.
            let noise =
                self.steps[k + 2..].iter().zip(1..).map(|(step, n)| step.drift(fine) / 10_f64.powi(n));
            let slack = slack + 10.0 * noise.fold(0.0, f64::max);
            let (miss, drift) = ((fine.central() - self.claimed).abs(), fine.drift(coarse));
            let settled = smooth(coarse, fine, slack)
                && miss > 10.0 * (fine.central() - coarse.central()).abs() + slack;
            // A response with few digits can settle by chance, and then a larger step comes much nearer.
            let outdone =
                self.steps[..k].iter().any(|step| (step.central() - self.claimed).abs() < miss / 3.0);
            if !outdone && (settled || miss > 0.5 * fine.gap() + 10.0 * drift + slack) {
                return finding(Verdict::Wrong, fine);
            }
            if fine.gap() > 10.0 * drift + slack {
                return finding(Verdict::Kink, fine);
            }
        }
        let steadiest = self.steps.iter().copied().min_by(|a, b| a.gap().total_cmp(&b.gap()));
        finding(Verdict::Unclear, steadiest.unwrap_or(Slopes { forward: f64::NAN, backward: f64::NAN }))
    }
}

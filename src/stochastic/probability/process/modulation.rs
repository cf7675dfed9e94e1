//! Modulating functions, in continuous time.

use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Modulation {
    /// t1, t2, t3 and the decay of Sessa (2008), equation 2.13, which has a decay of 0.5 per second.
    AminAng([f64; 4]),
    /// A (t − D)^B exp(−C (t − D)) after t = D: Sessa (2008), equation 2.14, and Barbato (2007), equation 7.2.
    Gamma([f64; 4]),
    /// A time step, and the values at its multiples. It is linear between them, and level before the first.
    Table(f64, Arc<[f64]>),
}

impl Modulation {
    pub fn at(&self, t: f64) -> f64 {
        match *self {
            Self::AminAng([t1, ..]) | Self::Gamma([.., t1]) if t <= t1 => 0.0,
            Self::AminAng([t1, t2, ..]) if t <= t2 => ((t - t1) / (t2 - t1)).powi(2),
            Self::AminAng([.., t3, decay]) => (-decay * (t - t3).max(0.0)).exp(),
            Self::Gamma([a, b, c, d]) => (a.ln() + b * (t - d).ln() - c * (t - d)).exp(),
            Self::Table(dt, ref values) => {
                let place = (t / dt - 1.0).clamp(0.0, (values.len() - 1) as f64);
                let (left, right) = (values[place as usize], values[place.ceil() as usize]);
                left + place.fract() * (right - left)
            }
        }
    }

    /// The times at which it is not smooth, apart from the time steps. Where it rises or falls so fast that this could
    /// pass unseen within a step `dt`, some times along the way come too.
    pub fn corners(&self, dt: f64) -> Vec<f64> {
        let (corners, power, rate) = match self {
            Self::AminAng(values) => (&values[..3], 0.0, values[3]),
            Self::Gamma(values) => (&values[3..], values[1], values[2]),
            Self::Table(..) => return Vec::new(),
        };
        let (peak, width) = (corners[corners.len() - 1] + power / rate, (power + 1.0).sqrt() / rate);
        let along = [-8.0, -2.0, 2.0, 8.0, 32.0].map(|widths| peak + widths * width);
        corners.iter().copied().chain(along.into_iter().filter(|_| 4.0 * width < dt)).collect()
    }

    /// The time from 0 on at which it leaves zero, and the power of time with which it does.
    pub fn onset(&self) -> (f64, f64) {
        match *self {
            Self::AminAng([t1, t2, ..]) => (t1, if t2 > t1 { 2.0 } else { 0.0 }),
            Self::Gamma([_, b, _, d]) => (d.max(0.0), if d < 0.0 { 0.0 } else { b }),
            Self::Table(dt, ref values) => {
                let zeros = values.iter().take_while(|&&value| value == 0.0).count();
                (zeros as f64 * dt, f64::from(zeros > 0))
            }
        }
    }
}

/// A constant times any number of modulating functions.
#[derive(Clone, Debug)]
pub(crate) struct Envelope {
    pub factor: f64,
    pub modulations: Vec<Modulation>,
}

impl Envelope {
    pub const LEVEL: Self = Self { factor: 1.0, modulations: Vec::new() };

    pub fn at(&self, t: f64) -> f64 {
        self.modulations.iter().fold(self.factor, |product, modulation| product * modulation.at(t))
    }

    /// As [`Modulation::onset`].
    pub fn onset(&self) -> (f64, f64) {
        let onsets = self.modulations.iter().map(Modulation::onset);
        let start = onsets.clone().fold(0.0, |latest, onset| onset.0.max(latest));
        (start, onsets.filter(|onset| onset.0 == start).map(|onset| onset.1).sum())
    }
}

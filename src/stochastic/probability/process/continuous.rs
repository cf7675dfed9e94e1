//! The process in continuous time that a discretised one stands for.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::conte_peng::Component;
use super::discrete::{Operator, Process, Term};
use super::modulation::Envelope;
use crate::base::Result;
use crate::base::error::fail;

/// A modulated filter.
pub(crate) struct Branch {
    /// The poles of its transfer function, conjugates included, each with its residue. With none, it is 1.
    pub poles: Vec<[Complex<f64>; 2]>,
    pub envelope: Envelope,
}

/// One white noise, and the filters that it drives.
pub(crate) struct Source {
    /// Two-sided.
    pub psd: f64,
    /// Whether the filters are stationary at t = 0. Otherwise they start from rest.
    pub settled: bool,
    pub branches: Vec<Branch>,
}

impl Source {
    /// The two-sided evolutionary spectral density at these frequencies, for filters that have settled.
    pub fn spectrum(&self, omegas: &[f64], t: f64) -> impl Iterator<Item = f64> {
        let levels: Vec<f64> = self.branches.iter().map(|branch| branch.envelope.at(t)).collect();
        omegas.iter().map(move |&omega| {
            let gain = |(branch, level): (&Branch, &f64)| {
                let terms =
                    branch.poles.iter().map(|[pole, residue]| residue / (Complex::new(0.0, omega) - pole));
                (terms.sum::<Complex<f64>>() + f64::from(branch.poles.is_empty())) * level
            };
            self.psd * self.branches.iter().zip(&levels).map(gain).sum::<Complex<f64>>().norm_sqr()
        })
    }
}

impl Process {
    /// Independent sources, whose sum is the process less its mean.
    pub fn sources(&self) -> Result<Vec<Source>> {
        if let Some((bank, envelope)) = self.bank() {
            // The filter (s + ω) / ((s + ν)² + η²) gives the density of Barbato (2007), equation 7.4.
            let source = |component: &Component| {
                let pole = Complex::new(-component.nu, component.eta);
                let residue = Complex::new(0.5, -0.5 * component.eta / (component.omega() + component.nu));
                let mut envelope = envelope.clone();
                envelope.modulations.push(component.amplitude.clone());
                let poles = vec![[pole, residue], [pole.conj(), residue.conj()]];
                Source { psd: component.nu / PI, settled: true, branches: vec![Branch { poles, envelope }] }
            };
            return Ok(bank.components.iter().map(source).collect());
        }
        let Some(pulse) = self.pulse else {
            fail!(
                InvalidValue,
                "a \"basis\" has no spectrum; use white or filtered noise, or \"conte_peng\""
            );
        };
        let branch = |term: &Term| Branch {
            poles: if let Operator::Filter(filter) = &term.operator { filter.poles() } else { Vec::new() },
            envelope: term.envelope.clone(),
        };
        let branches = self.terms.iter().map(branch).collect();
        Ok(vec![Source { psd: pulse * pulse * self.dt / TAU, settled: false, branches }])
    }
}

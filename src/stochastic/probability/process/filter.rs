//! The Kanai-Tajimi filter, integrated exactly over rectangular pulses (Sessa 2008, equations 2.7 to 2.9).
//!
//! The soil obeys ÿ + 2ζω ẏ + ω² y = w, and the output is ω² y + 2ζω ẏ. The state is (ω² y, ω ẏ).

use std::f64::consts::PI;

use nalgebra::{Complex, Matrix2, Vector2};

use crate::base::{Result, check};

#[derive(Clone, Debug)]
pub(super) struct Filter {
    omega: f64,
    transition: Matrix2<f64>,
    input: Vector2<f64>,
    output: Vector2<f64>,
    /// The steps in which free motion falls by a factor of e.
    pub decay_steps: f64,
}

impl Filter {
    pub fn new(omega: f64, zeta: f64, dt: f64) -> Result<Self> {
        check::positive("omega", omega)?;
        let rule = format!("at most pi/dt = {:?}, the highest frequency that the time step carries", PI / dt);
        check::require("omega", omega, omega * dt <= PI, &rule)?;
        check::require("zeta", zeta, zeta > 0.0 && zeta <= 100.0, "positive, and at most 100")?;
        let transition = (Matrix2::new(0.0, 1.0, -1.0, -2.0 * zeta) * (omega * dt)).exp();
        let decay = if zeta < 1.0 { zeta } else { 1.0 / (zeta + (zeta * zeta - 1.0).sqrt()) };
        Ok(Self {
            omega,
            transition,
            // A constant unit pulse would hold the state at (1, 0).
            input: Vector2::x() - transition.column(0),
            output: Vector2::new(1.0, 2.0 * zeta),
            decay_steps: 1.0 / (decay * omega * dt),
        })
    }

    /// The poles of the continuous filter, each with its residue. The double pole of critical damping is the mean
    /// of two filters on either side of it.
    pub fn poles(&self) -> Vec<[Complex<f64>; 2]> {
        let zeta = 0.5 * self.output.y;
        let ratios = if (zeta - 1.0).abs() < 1e-5 { vec![zeta - 3e-5, zeta + 3e-5] } else { vec![zeta] };
        let scale = self.omega / ratios.len() as f64;
        let pair = |&zeta: &f64| {
            let half_gap = Complex::from((zeta - 1.0) * (zeta + 1.0)).sqrt();
            [half_gap, -half_gap]
                .map(|root| [(root - zeta) * self.omega, -(root - zeta).powi(2) / (2.0 * root) * scale])
        };
        ratios.iter().flat_map(pair).collect()
    }

    /// The output at the end of each pulse, from rest.
    pub fn run(&self, pulses: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        let mut state = Vector2::zeros();
        pulses.map(move |pulse| {
            state = self.transition * state + self.input * pulse;
            self.output.dot(&state)
        })
    }

    /// The steady output over the input, for pulses that turn by `angle` in each step.
    pub fn gain(&self, angle: f64) -> Complex<f64> {
        let delay = Complex::from_polar(1.0, -angle);
        let m = Matrix2::identity() - self.transition.map(|entry| delay * entry);
        let (b, c) = (self.input, self.output);
        ((m.m22 * b.x - m.m12 * b.y) * c.x + (m.m11 * b.y - m.m21 * b.x) * c.y)
            / (m.m11 * m.m22 - m.m12 * m.m21)
    }
}

//! A host with its own Newmark stepping: two masses on springs, joined by a connector that is a `Part`.

use fesra::{Error, ErrorKind, Evaluator, Part, Result};
use nalgebra::{Matrix2, Vector2};
use serde_json::Value;

use crate::common::numbers;

pub struct Host {
    pub connector: Part,
    mass: Matrix2<f64>,
    damping: Matrix2<f64>,
    stiffness: Matrix2<f64>,
    /// The connector's deformation, which is also the response, from the displacements.
    link: Vector2<f64>,
    dt: f64,
    /// The response at each step of the last run.
    pub history: Vec<f64>,
}

impl Host {
    /// One mass on the connector. The second takes no part.
    pub fn oscillator(connector: Part, mass: f64, damping: f64, dt: f64) -> Self {
        let diagonal = |first, second| Matrix2::new(first, 0.0, 0.0, second);
        let (mass, damping, stiffness) = (diagonal(mass, 1.0), diagonal(damping, 1.0), diagonal(0.0, 1.0));
        Self { connector, mass, damping, stiffness, link: Vector2::x(), dt, history: Vec::new() }
    }

    /// The system of a reference file.
    pub fn reference(inputs: &Value) -> Self {
        let law = inputs["law"].as_str().unwrap();
        let kind = fesra::kinds("material").unwrap().into_iter().find(|kind| kind.name == law).unwrap();
        let values: Vec<f64> =
            kind.parameters.iter().map(|p| inputs["parameters"][p.name].as_f64().unwrap()).collect();
        let (connector, dt) = (Part::material(law, &values).unwrap(), inputs["dt"].as_f64().unwrap());
        if let Some(mass) = inputs["mass"].as_f64() {
            return Self::oscillator(connector, mass, inputs["damping"].as_f64().unwrap(), dt);
        }
        let [mass, damping, stiffness] = ["mass", "damping", "stiffness"]
            .map(|name| Matrix2::from_diagonal(&Vector2::from_vec(numbers(&inputs[name]))));
        Self { connector, mass, damping, stiffness, link: Vector2::new(-1.0, 1.0), dt, history: Vec::new() }
    }

    fn flexibility(&self, tangent: f64) -> Matrix2<f64> {
        let inertia = self.mass * (4.0 / (self.dt * self.dt)) + self.damping * (2.0 / self.dt);
        (inertia + self.stiffness + self.link * self.link.transpose() * tangent).try_inverse().unwrap()
    }

    fn forwards(&mut self, ground: &[f64]) -> Result<()> {
        let rate = 2.0 / self.dt;
        let [mut u, mut v, mut a] = [Vector2::zeros(); 3];
        self.history.clear();
        'steps: for &ground in ground {
            let mut next = u;
            for _ in 0..50 {
                let velocity = (next - u) * rate - v;
                let acceleration = (velocity - v) * rate - a;
                let (mut force, mut tangent) = ([0.0], [0.0]);
                self.connector.trial(&[self.link.dot(&next)], &mut force, Some(&mut tangent))?;
                let resisted = self.damping * velocity + self.stiffness * next + self.link * force[0];
                let change =
                    -self.flexibility(tangent[0]) * (self.mass * acceleration.add_scalar(ground) + resisted);
                if change.norm() <= 1e-13 * (next.norm() + u.norm()) {
                    self.connector.commit()?;
                    (u, v, a) = (next, velocity, acceleration);
                    self.history.push(self.link.dot(&u));
                    continue 'steps;
                }
                next += change;
            }
            return Err(Error::new(ErrorKind::NotConverged, "Newton's method failed"));
        }
        Ok(())
    }

    fn backwards(&mut self, gradient: &mut [f64]) -> Result<()> {
        let rate = 2.0 / self.dt;
        self.connector.adjoint_start(gradient.len())?;
        let [mut u, mut v, mut a] = [self.link, Vector2::zeros(), Vector2::zeros()];
        for entry in gradient.iter_mut().rev() {
            let right = u + (a * rate + v) * rate + self.link * self.connector.adjoint_deformation()?[0];
            let tangent = self.connector.adjoint_tangent()?[0];
            let multiplier = self.flexibility(tangent) * right;
            self.connector.adjoint_force(&[-self.link.dot(&multiplier)], None)?;
            *entry = -(self.mass * multiplier).sum();
            a -= self.mass * multiplier;
            v += a * rate - self.damping * multiplier;
            (u, v, a) = (-v * rate, -v - a * rate, -a);
        }
        Ok(())
    }
}

impl Evaluator for Host {
    fn evaluate(&mut self, x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>) -> Result<()> {
        self.connector.reset();
        self.connector.record(gradient.is_some())?;
        self.forwards(x)?;
        values[0] = self.history[x.len() - 1];
        gradient.map_or(Ok(()), |gradient| self.backwards(gradient))
    }
}

//! The importance vectors γ, δ and η of a design point (Barbato 2007, equations 11.15 to 11.17).

use super::Variables;
use super::marginal::Marginal;
use crate::base::Result;

/// One entry of each vector for each entry of u. A process's pulses count as standard normal variables.
pub(crate) struct Importance {
    pub gamma: Vec<f64>,
    pub delta: Vec<f64>,
    pub eta: Vec<f64>,
}

/// A marginal with one parameter moved down and up, for central differences.
struct Nudged {
    down: Marginal,
    up: Marginal,
    /// The whole move, in standard deviations.
    span: f64,
}

impl Nudged {
    /// The move is a small part of the distance to the nearest parameter value that is not allowed.
    fn new(marginal: &Marginal, parameter: usize) -> Result<Self> {
        let (value, sd) = (marginal.parameters()[parameter], marginal.parameters()[1]);
        let mut room = 0.5 * sd;
        let allowed = |by: f64| marginal.with(parameter, value + by).is_ok();
        while !(allowed(room) && allowed(-room)) && room > 1e-3 * sd {
            room *= 0.25;
        }
        let step = (1e-4 * room).max(4.0 * f64::EPSILON * value.abs());
        // At the very edge of what is allowed, the difference is one-sided.
        let [down, up] = [-step, step].map(|by| if allowed(by) { value + by } else { value });
        Ok(Self {
            down: marginal.with(parameter, down)?,
            up: marginal.with(parameter, up)?,
            span: (up - down) / sd,
        })
    }
}

impl Variables {
    /// The importance vectors of the design point `beta` × `alpha`.
    ///
    /// γ scales by the standard deviations of the equivalent normal variables, dx/dz, so that γ = α for
    /// independent variables. δ and η hold the Pearson correlations fixed, and so count the change in the
    /// normal ones, R: with a = L⁻ᵀ α and x held, β² = zᵀ R⁻¹ z gives dβ = aᵀ dz − β aᵀ dR a / 2.
    pub(crate) fn importance(&self, alpha: &[f64], beta: f64) -> Result<Importance> {
        let mut a = self.gather(alpha);
        self.factor()?.solve_transposed(&mut a);
        let mut z: Vec<f64> = self.gather(alpha).iter().map(|alpha| beta * alpha).collect();
        self.factor()?.multiply(&mut z);
        let mut partners = vec![Vec::new(); a.len()];
        for (&(i, j), &r) in &self.correlations {
            partners[i].push((j, r));
            partners[j].push((i, r));
        }

        let rate = |i: usize, parameter: usize| -> Result<f64> {
            let marginal = &self.marginals[i];
            if a[i] == 0.0 {
                return Ok(0.0);
            }
            let Nudged { down, up, span } = Nudged::new(marginal, parameter)?;
            let (moved, slope) = (up.at(z[i]).minus(down.at(z[i])), marginal.at(z[i]).slope);
            let mut change = if moved == 0.0 { 0.0 } else { -moved / slope };
            for &(j, r) in &partners[i] {
                let pearson = |own: &Marginal| own.expansion().pearson(self.marginals[j].expansion(), r);
                change += beta * a[j] * (pearson(&up).0 - pearson(&down).0) / pearson(marginal).1;
            }
            Ok(a[i] * change / span)
        };
        let rates = |parameter| (0..a.len()).map(|i| rate(i, parameter)).collect::<Result<Vec<f64>>>();
        let gamma = self.scatter(&a, alpha.to_vec());
        let length = gamma.iter().map(|a| a * a).sum::<f64>().sqrt();
        Ok(Importance {
            gamma: gamma.iter().map(|a| a / length).collect(),
            delta: self.scatter(&rates(0)?, alpha.iter().map(|alpha| -alpha).collect()),
            eta: self.scatter(&rates(1)?, alpha.iter().map(|alpha| -beta * alpha * alpha).collect()),
        })
    }
}

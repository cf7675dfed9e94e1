//! The importance vectors γ, δ and η of a design point (Barbato 2007, equations 11.15 to 11.17).

use super::set::Variables;
use crate::base::{Result, memory};
use crate::stochastic::probability::correlations::Space;
use crate::stochastic::probability::family::interface::Moments;
use crate::stochastic::probability::marginal::Marginal;

/// One entry of each vector for each entry of u. A process's pulses count as standard normal variables.
pub(crate) struct Importance {
    pub gamma: Vec<f64>,
    pub delta: Vec<f64>,
    pub eta: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Moment {
    Mean,
    Sd,
}

/// A marginal with its mean or its sd moved down and up, for central differences.
struct Perturbed {
    down: Marginal,
    up: Marginal,
    /// The whole move, in standard deviations.
    span: f64,
}

impl Perturbed {
    /// The move is a small part of the distance to the nearest value that is not allowed.
    fn new(marginal: &Marginal, moment: Moment) -> Result<Self> {
        let Moments { mean, sd } = marginal.nominal();
        let (value, with): (f64, &dyn Fn(f64) -> Result<Marginal>) = match moment {
            Moment::Mean => (mean, &|mean| marginal.refit(Moments { mean, sd })),
            Moment::Sd => (sd, &|sd| marginal.refit(Moments { mean, sd })),
        };
        let allowed = |by: f64| with(value + by).is_ok();
        let mut room = 0.5 * sd;
        while !(allowed(room) && allowed(-room)) && room > 1e-3 * sd {
            room *= 0.25;
        }
        let step = (1e-4 * room).max(4.0 * f64::EPSILON * value.abs());
        // At the very edge of what is allowed, the difference is one-sided.
        let [down, up] = [-step, step].map(|by| if allowed(by) { value + by } else { value });
        Ok(Self { down: with(down)?, up: with(up)?, span: (up - down) / sd })
    }
}

impl Variables {
    /// The importance vectors of the design point `beta` × `alpha`.
    ///
    /// γ scales by the standard deviations of the equivalent normal variables, dx/dz, so that γ = α for
    /// independent variables.
    pub(crate) fn importance(&self, alpha: &[f64], beta: f64) -> Result<Importance> {
        let mut a = self.gather(alpha);
        self.factor()?.solve_transposed(&mut a);
        let mut z: Vec<f64> = self.gather(alpha).iter().map(|alpha| beta * alpha).collect();
        self.factor()?.multiply(&mut z);
        let gamma = self.scatter(&a, alpha.to_vec());
        let length = gamma.iter().map(|a| a * a).sum::<f64>().sqrt();
        let rates = |moment| self.rates(moment, &a, &z, beta);
        Ok(Importance {
            gamma: gamma.iter().map(|a| a / length).collect(),
            delta: self.scatter(&rates(Moment::Mean)?, alpha.iter().map(|alpha| -alpha).collect()),
            eta: self.scatter(&rates(Moment::Sd)?, alpha.iter().map(|alpha| -beta * alpha * alpha).collect()),
        })
    }

    /// sd × dβ/d(moment) of each of `marginals`, at the design point `z`, with `a` = L⁻ᵀ α.
    ///
    /// Each correlation is held as it was given. Holding a Pearson correlation changes the normal ones, R, and with x
    /// held, β² = zᵀ R⁻¹ z gives dβ = aᵀ dz − β aᵀ dR a / 2.
    fn rates(&self, moment: Moment, a: &[f64], z: &[f64], beta: f64) -> Result<Vec<f64>> {
        let mut has_pearson = vec![false; a.len()];
        let pearson_pairs = || self.correlations.pairs().filter(|(_, pair)| pair.given_in == Space::Physical);
        pearson_pairs().for_each(|(row, pair)| (has_pearson[row], has_pearson[pair.column]) = (true, true));
        memory::room("the importance vectors", has_pearson.iter().filter(|&&has| has).count(), 4096)?;

        let (mut rates, mut correlated) = (vec![0.0; a.len()], Vec::new());
        for (i, marginal) in self.marginals.iter().enumerate() {
            if a[i] == 0.0 || marginal.is_constant() {
                continue;
            }
            let perturbed = Perturbed::new(marginal, moment)?;
            let moved = perturbed.up.at(z[i]).minus(perturbed.down.at(z[i]));
            if moved != 0.0 {
                rates[i] = -a[i] * moved / marginal.at(z[i]).slope / perturbed.span;
            }
            if has_pearson[i] {
                correlated.resize_with(i, || None);
                correlated.push(Some(Box::new(perturbed)));
            }
        }
        for (row, pair) in pearson_pairs() {
            for (i, j) in [(row, pair.column), (pair.column, row)] {
                let Some(Some(perturbed)) = correlated.get(i) else { continue };
                let pearson =
                    |own: &Marginal| own.expansion().pearson(self.marginals[j].expansion(), pair.normal);
                let change =
                    (pearson(&perturbed.up).0 - pearson(&perturbed.down).0) / pearson(&self.marginals[i]).1;
                rates[i] += beta * a[i] * a[j] * change / perturbed.span;
            }
        }
        Ok(rates)
    }
}

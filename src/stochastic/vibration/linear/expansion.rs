//! Responses as sums over the poles: X = Re Σ r S + d f(t), where Ṡ = λ S + f(t) (Barbato 2007, equation 8.47).

use super::complex::C;
use super::modes::{Group, Modes, Pole};
use super::reduction::Reduced;
use crate::base::error::fail;
use crate::base::{Result, check, interrupt, memory};
use crate::stochastic::vibration::arrays::array;

/// A damping ratio below this is none.
const UNDAMPED: f64 = 1e-11;

#[derive(Clone)]
pub(super) struct Response {
    /// The residues r, and those of the derivative, r λ.
    pub residues: [Vec<C>; 2],
    /// d: what the load gives at once, through a massless DOF.
    pub direct: f64,
    /// The impulse response at t = 0, by which the load enters the derivative.
    pub initial_value: f64,
}

#[derive(Clone)]
pub(super) struct Expansion {
    /// Those that decay most slowly come first.
    pub poles: Vec<C>,
    pub responses: Vec<Response>,
}

/// The real part of a sum, or zero where it is only what rounding leaves of the terms.
fn significant_sum(terms: impl Iterator<Item = C>) -> f64 {
    let (sum, gross) = terms.fold((0.0, 0.0), |(sum, gross), term| (sum + term.re, gross + term.l1_norm()));
    if sum.abs() > 1e-8 * gross { sum } else { 0.0 }
}

/// The same for a sum of scalar products.
fn significant_dot(terms: &[(&[f64], &[f64])]) -> f64 {
    significant_sum(
        terms.iter().flat_map(|(left, right)| left.iter().zip(*right).map(|(a, b)| C::from(a * b))),
    )
}

impl Expansion {
    /// `weights(k)` are those of response k on the displacements and on the velocities.
    pub fn new(
        system: &Reduced,
        modes: &Modes,
        count: usize,
        weights: impl Fn(usize) -> [Vec<f64>; 2],
    ) -> Result<Self> {
        let all: Vec<_> =
            modes.summed().flat_map(|group| group.poles.iter().map(move |pole| (group, pole))).collect();
        let poles: Vec<C> = all.iter().map(|(_, pole)| pole.lambda / system.unit).collect();
        let ([jumps, speeds], moving) = (system.after_impulse(), system.damping.nrows());
        let mut residues = array("the residues", &[2, poles.len(), count])?;
        memory::room("the residues", (poles.len() + 8) * (count + 8), 64)?;
        let has_lost_roots = modes.summed().any(Group::has_lost_roots);
        let (mut needed, mut ends) = (vec![false; poles.len()], Vec::new());
        for (k, row) in residues.as_chunks_mut().0.chunks_exact_mut(poles.len()).enumerate() {
            interrupt::check()?;
            let [by_u, mut by_v] = weights(k).map(|weights| system.project(&weights, 1e-9));
            by_v.iter_mut().for_each(|weight| *weight /= system.unit);
            let fixed = &system.load[moving..];
            if significant_dot(&[(&by_v[moving..], fixed)]) != 0.0 {
                fail!(
                    InvalidValue,
                    "response {k}, counted from 0, holds the velocity of a loaded DOF with neither mass nor damping, \
                     which is infinite; give that DOF one of them"
                );
            }
            for (entry, (group, pole)) in row.iter_mut().zip(&all) {
                let seen: C = group.shape(system, pole).map(|(j, [u, v])| u * by_u[j] + v * by_v[j]).sum();
                let residue = seen * pole.participation / system.unit;
                *entry = [residue.re, residue.im];
            }
            check::finite("a response", row.as_flattened())?;
            let largest = row.iter().fold(0.0, |most, [re, im]| re.hypot(*im).max(most));
            for ((needed, pole), [re, im]) in needed.iter_mut().zip(&poles).zip(&*row) {
                *needed |= re.hypot(*im) > largest * if is_undamped(pole) { 1e-10 } else { 1e-17 };
            }
            let mut start = [
                significant_dot(&[(&by_u[moving..], fixed), (&by_v, &jumps)]),
                significant_dot(&[(&by_u, &jumps), (&by_v, &speeds)]) / system.unit,
            ];
            // Modes that are left out take their shares of these with them.
            let recount = |value: f64| if modes.is_cut { value != 0.0 } else { has_lost_roots };
            if recount(significant_dot(&[(&by_v, &jumps)])) {
                let share = |(group, pole): &(&Group, &Pole)| {
                    group.shape(system, pole).map(|(j, [u, _])| u * by_v[j]).sum::<C>() * pole.participation
                };
                start[0] =
                    significant_dot(&[(&by_u[moving..], fixed)]) + significant_sum(all.iter().map(share));
            }
            if recount(start[1]) {
                start[1] = significant_sum(row.iter().map(|&[re, im]| C::new(re, im)));
            }
            ends.push(start);
        }
        let mut order: Vec<usize> = (0..poles.len()).filter(|&i| needed[i]).collect();
        order.sort_by(|&i, &k| poles[k].re.total_cmp(&poles[i].re));
        let kept = || order.iter().copied();
        let response = |(row, [direct, initial_value]): (&[[f64; 2]], [f64; 2])| {
            let residue = |i: usize| C::new(row[i][0], row[i][1]);
            let residues = [kept().map(residue).collect(), kept().map(|i| residue(i) * poles[i]).collect()];
            Response { residues, direct, initial_value }
        };
        let responses = residues.as_chunks().0.chunks_exact(poles.len()).zip(ends).map(response).collect();
        Ok(Self { poles: kept().map(|i| poles[i]).collect(), responses })
    }

    /// Refuses a system that has no stationary state.
    pub fn check_damped(&self) -> Result<()> {
        if let Some(pole) = self.poles.iter().find(|pole| is_undamped(pole)) {
            fail!(
                InvalidValue,
                "the mode of circular frequency {:.6e} is undamped, so the response has no stationary state; add \
                 damping, or ask for \"moments\" from rest",
                pole.norm()
            );
        }
        Ok(())
    }

    /// The frequency response of each response.
    pub fn transfer(&self, omega: f64) -> Vec<C> {
        let over = |pole: C| 0.5 * (C::new(0.0, omega) - pole).finv();
        let factors: Vec<[C; 2]> = self.poles.iter().map(|pole| [over(*pole), over(pole.conj())]).collect();
        let sum = |response: &Response| {
            let terms = response.residues[0]
                .iter()
                .zip(&factors)
                .map(|(r, [own, conjugate])| r * own + r.conj() * conjugate);
            terms.sum::<C>() + response.direct
        };
        self.responses.iter().map(sum).collect()
    }

    /// The power of time with which an impulse response starts.
    pub fn order(&self, response: &Response) -> f64 {
        if response.initial_value != 0.0 || response.direct != 0.0 {
            return 0.0;
        }
        let fastest = self.poles.iter().fold(0.0, |most, pole| pole.norm().max(most));
        let shows = |&power: &i32| {
            let terms = response.residues[0].iter().zip(&self.poles);
            significant_sum(terms.map(|(r, pole)| r * (pole / fastest).powi(power))) != 0.0
        };
        f64::from((1..12).find(shows).unwrap_or(12))
    }
}

fn is_undamped(pole: &C) -> bool {
    -pole.re < UNDAMPED * pole.norm()
}

//! Any allowed order of calls, with gradients in any runs, gives what one gradient alone gets by the plainest.

use std::ops::Range;

use chacha20::ChaCha8Rng;
use fesra::{Columns, Part, Result};
use rand::{RngExt, SeedableRng, seq::SliceRandom};

use crate::common::{gap, largest};
use crate::specimens::{AS_WRITTEN, Specimen, parts, saved};

/// Few of them are in use, as in one member of a large structure.
const GRADIENTS: usize = 43;
const IN_USE: usize = 4;

struct Host {
    random: ChaCha8Rng,
    inputs: Vec<f64>,
    part: Part,
    virgin: Part,
    /// Each gradient in use, and a part that has it alone.
    alone: Vec<(usize, Part)>,
}

impl Host {
    fn new(specimen: Specimen, seed: u64) -> Result<Self> {
        let (mut random, mut part) = (ChaCha8Rng::seed_from_u64(seed), specimen.build(AS_WRITTEN));
        let (parameters, mut alone) = (part.parameters(), Vec::new());
        part.set_gradients(GRADIENTS)?;
        for k in 0..IN_USE {
            let (gradient, mut own) = (k * 11 + random.random_range(0..10), specimen.build(AS_WRITTEN));
            own.set_gradients(1)?;
            for _ in 0..k {
                let (name, value) = &parameters[random.random_range(0..parameters.len())];
                part.seed(gradient, name, *value).and(own.seed(0, name, *value))?;
            }
            alone.push((gradient, own));
        }
        Ok(Self { random, inputs: specimen.inputs(AS_WRITTEN), virgin: part.clone(), part, alone })
    }

    /// All gradients at once, or in runs and out of order.
    fn runs(&mut self) -> Vec<Range<usize>> {
        let cuts = self.random.random_range(0..2) * 3;
        let mut ends =
            Vec::from_iter((0..cuts).map(|_| self.random.random_range(0..GRADIENTS)).chain([0, GRADIENTS]));
        ends.sort_unstable();
        let mut runs = Vec::from_iter(ends.windows(2).map(|ends| ends[0]..ends[1]));
        runs.shuffle(&mut self.random);
        runs
    }

    fn scaled(&self, share: f64) -> Vec<f64> {
        self.inputs.iter().map(|input| share * input).collect()
    }

    fn conditional(&mut self) -> Result<Vec<f64>> {
        let n = self.part.size();
        let (mut all, equations) = (vec![0.0; n * GRADIENTS], Vec::from_iter(0..n as i32));
        for run in self.runs() {
            let (out, count) = (&mut all[n * run.start..n * run.end], run.len());
            match self.random.random_range(0..4) {
                0 => self.part.conditional(run, out)?,
                1 => self.part.add_conditional(&equations, run, 1.0, out, Columns::by_gradient(n))?,
                way => {
                    let (mut rows, scale) = (vec![0.0; n * count], if way == 2 { -1.0 } else { 2.0 });
                    self.part.add_conditional(
                        &equations,
                        run,
                        scale,
                        &mut rows,
                        Columns::by_equation(n, count),
                    )?;
                    out.iter_mut().enumerate().for_each(|(k, to)| *to = rows[k % n * count + k / n] / scale);
                }
            }
        }
        Ok(all)
    }

    /// Calls that must leave no trace.
    fn wander(&mut self) -> Result<()> {
        let n = self.part.size();
        while self.random.random_bool(0.7) {
            match self.random.random_range(0..7) {
                0 | 1 => {
                    let share = self.random.random_range(-2.0..2.0);
                    let input = self.scaled(share);
                    trial(&mut self.part, &input)?;
                }
                2 => _ = self.conditional()?,
                3 => {
                    let du = self.inputs[..n].repeat(GRADIENTS);
                    self.part.unconditional(0..GRADIENTS, &du, None)?;
                }
                4 => self.part.revert(),
                5 => self.part = self.part.clone(),
                _ => {
                    // The part that loads has another history.
                    let (state, mut used) = (saved(&self.part), self.virgin.clone());
                    trial(&mut used, &self.scaled(-1.7))?;
                    used.unconditional(0..GRADIENTS, &self.inputs[..n].repeat(GRADIENTS), None)?;
                    used.commit().and(used.load_state(&state))?;
                    self.part = used;
                }
            }
        }
        Ok(())
    }

    /// The largest gap of one step's derivatives, over the work of its forces.
    fn step(&mut self, share: f64) -> Result<f64> {
        self.wander()?;
        let (n, input) = (self.part.size(), self.scaled(share));
        let force = trial(&mut self.part, &input)?;
        let [mut du, mut conditional, mut total, mut found] = [(); 4].map(|()| vec![0.0; n * GRADIENTS]);
        for (gradient, own) in &mut self.alone {
            let (place, moves) = (n * *gradient..n * (*gradient + 1), self.random.random_range(-1..2));
            du[place.clone()].iter_mut().zip(&input).for_each(|(du, u)| *du = f64::from(moves) * u);
            trial(own, &input)?;
            own.conditional(0..1, &mut conditional[place.clone()])?;
            own.unconditional(0..1, &du[place.clone()], Some(&mut total[place])).and(own.commit())?;
        }
        let (mut pairs, equations) = (vec![(self.conditional()?, &conditional)], Vec::from_iter(0..n as i32));
        for run in self.runs() {
            let place = n * run.start..n * run.end;
            if self.random.random_bool(0.5) {
                self.part.unconditional(run, &du[place.clone()], Some(&mut found[place]))?;
            } else {
                self.part.take_unconditional(&equations, run, &du[place.clone()], Columns::by_gradient(n))?;
                found[place.clone()].copy_from_slice(&total[place]);
            }
        }
        pairs.push((found, &total));
        if self.random.random_bool(0.5) {
            pairs.push((self.conditional()?, &conditional));
        }
        self.part.commit()?;
        let work =
            |forces: &[f64]| Vec::from_iter(forces.iter().zip(input[..n].iter().cycle()).map(|(f, u)| f * u));
        let floor = largest(&work(&force));
        Ok(pairs
            .iter()
            .map(|(found, expected)| gap(&work(found), &work(expected), floor))
            .fold(0.0, f64::max))
    }
}

fn trial(part: &mut Part, input: &[f64]) -> Result<Vec<f64>> {
    let mut force = vec![0.0; part.size()];
    part.set_load(&input[force.len()..])?;
    part.trial(&input[..force.len()], &mut force, None).map(|()| force)
}

#[test]
fn any_order_of_calls_gives_the_derivatives_of_the_plainest() {
    for (specimen, seed) in parts().flat_map(|specimen| (0..12).map(move |seed| (specimen, seed))) {
        let mut host = Host::new(specimen, seed).unwrap();
        for share in [0.05, 0.2, 1.6, 0.9, -1.9, 0.4, 2.3] {
            let gap = host.step(share);
            assert!(
                gap.as_ref().is_ok_and(|&gap| gap < 1e-8),
                "{}, seed {seed}, at {share}: {gap:?}",
                specimen.name()
            );
        }
    }
}

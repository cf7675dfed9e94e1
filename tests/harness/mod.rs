//! Drives a part along a history, and compares its derivatives with central differences and with the adjoint.
#![allow(dead_code)]

use fesra::Part;
use proptest::test_runner::{Config, RngSeed};

use crate::common::{gap, largest};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// A number between -1 and 1 that looks unrelated to its neighbours.
pub fn scatter(i: usize) -> f64 {
    ((i as f64 + 1.0).powi(2) * 0.618_033_988_749).fract() * 2.0 - 1.0
}

/// Typical parameters of each law, with stresses in `unit` (1 for MPa, 1e6 for Pa). All yield near 0.002.
pub fn laws(unit: f64) -> Vec<(&'static str, Vec<f64>)> {
    let (e, fy) = (2e5 * unit, 400.0 * unit);
    vec![
        ("elastic", vec![e]),
        ("bilinear", vec![e, fy, 0.02]),
        ("j2", vec![e, fy, 1500.0 * unit, 4000.0 * unit]),
        ("kent_scott_park", vec![30.0 * unit, 0.002, 6.0 * unit, 0.007]),
        ("giuffre_menegotto_pinto", vec![e, fy, 0.02, 18.0, 0.925, 0.15, 0.04, 1.0, 0.03, 1.2]),
        ("menegotto_pinto", vec![e, fy, 0.02, 20.0, 18.5, 0.15, 0.01, 2.0]),
        ("bouc_wen", vec![e, 0.1, 1.5, 4000.0, 6000.0, 1.0]),
        ("generalized_bouc_wen", vec![e, 0.1, 1.0, 1.0, 300.0, -60.0, 20.0, 70.0, -75.0, 15.0, 2000.0]),
        ("popovics_saenz", vec![3.2e4 * unit, 33.0 * unit, 0.0022, 15.0 * unit, 0.005, 3.0 * unit, 2e-4]),
        (
            "smoothed_popovics_saenz",
            vec![3.2e4 * unit, 33.0 * unit, 0.0022, 15.0 * unit, 0.008, 3.0 * unit, 2e-4],
        ),
        ("shear_connector", vec![fy, 0.006, 0.1 * fy, 10.0 * e, 700.0, 0.4]),
    ]
}

/// The same for the continuum laws.
pub fn continuum_laws(unit: f64) -> Vec<(&'static str, Vec<f64>)> {
    let elastic = vec![2e5 * unit, 0.3];
    let j2 = vec![2e5 * unit, 0.3, 400.0 * unit, 1500.0 * unit, 4000.0 * unit];
    let clay = vec![8e4 * unit, 1.7e5 * unit, 300.0 * unit, 0.05, 6.0];
    vec![
        ("elastic_3d", elastic.clone()),
        ("elastic_plane_strain", elastic),
        ("j2_3d", j2.clone()),
        ("j2_plane_strain", j2),
        ("multi_yield_clay_3d", clay.clone()),
        ("multi_yield_clay_plane_strain", clay),
    ]
}

pub fn material(law: &str, unit: f64) -> Part {
    Part::material(
        law,
        &laws(unit).into_iter().chain(continuum_laws(unit)).find(|entry| entry.0 == law).unwrap().1,
    )
    .unwrap()
}

pub fn trial(part: &mut Part, input: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let n = part.size();
    let (mut force, mut tangent) = (vec![0.0; n], vec![0.0; n * n]);
    if input.len() > n {
        part.set_load(&input[n..]).unwrap();
    }
    part.trial(&input[..n], &mut force, Some(&mut tangent)).unwrap();
    (force, tangent)
}

/// For each step, the forces and then the watched responses.
fn respond(mut part: Part, history: &[Vec<f64>], watched: usize) -> Vec<Vec<f64>> {
    let step = |input: &Vec<f64>| {
        let mut outputs = trial(&mut part, input).0;
        part.commit().unwrap();
        outputs.extend((0..watched).map(|i| part.response(i).unwrap()));
        outputs
    };
    history.iter().map(step).collect()
}

/// Checks every parameter, and one more gradient that moves each input of `history` (deformation, then load).
pub fn check_derivatives(original: &Part, history: &[Vec<f64>], watch: &[&str]) {
    let mut virgin = original.clone();
    watch.iter().for_each(|path| _ = virgin.watch(path).unwrap());
    let (parameters, n, width) = (virgin.parameters(), virgin.size(), history[0].len());
    let (count, outputs) = (parameters.len() + 1, n + watch.len());
    let dinput = |step: usize, i: usize| history[step][i] * scatter(step * width + i);

    let mut part = virgin.clone();
    part.set_gradients(count).unwrap();
    parameters.iter().enumerate().for_each(|(g, (name, _))| part.seed(g, name, 1.0).unwrap());
    part.record(true).unwrap();
    // By output, gradient and step.
    let mut ddm = vec![vec![Vec::new(); count]; outputs];
    for (step, input) in history.iter().enumerate() {
        trial(&mut part, input);
        let (mut du, mut dforce) = (vec![0.0; n * count], vec![0.0; n * count]);
        (0..n).for_each(|i| du[n * (count - 1) + i] = dinput(step, i));
        if width > n {
            part.set_load_derivative(
                count - 1..count,
                &(n..width).map(|i| dinput(step, i)).collect::<Vec<_>>(),
            )
            .unwrap();
        }
        part.unconditional(0..count, &du, Some(&mut dforce)).unwrap();
        dforce.iter().enumerate().for_each(|(k, &value)| ddm[k % n][k / n].push(value));
        // Responses can be read on either side of the commit.
        if step % 2 == 0 {
            part.commit().unwrap();
        }
        for i in 0..watch.len() {
            part.response_derivative(i, 0..count)
                .unwrap()
                .iter()
                .enumerate()
                .for_each(|(g, &d)| ddm[n + i][g].push(d));
        }
        part.commit().unwrap();
    }

    let plain = respond(virgin.clone(), history, watch.len());
    let peak = |i: usize| largest(&plain.iter().map(|step| step[i]).collect::<Vec<_>>());
    let scale =
        |g: usize| parameters.get(g).map_or(1.0, |(_, value)| if *value == 0.0 { 1.0 } else { value.abs() });
    for (g, parameter) in parameters.iter().map(Some).chain([None]).enumerate() {
        let moved = |h: f64| {
            let (mut part, mut history) = (virgin.clone(), history.to_vec());
            match parameter {
                Some((name, value)) => part.set_parameter(name, value + h).unwrap(),
                None => (0..history.len() * width)
                    .for_each(|k| history[k / width][k % width] += h * dinput(k / width, k % width)),
            }
            respond(part, &history, watch.len())
        };
        let error = |share: f64| {
            let h = share * scale(g);
            let (up, down) = (moved(h), moved(-h));
            let by_output = (0..outputs).map(|i| {
                let differences: Vec<f64> =
                    up.iter().zip(&down).map(|(u, d)| (u[i] - d[i]) / (2.0 * h)).collect();
                gap(&ddm[i][g], &differences, 1e-3 * peak(i) / scale(g))
            });
            by_output.fold(0.0, f64::max)
        };
        // A kink within one step of the differences spoils that step alone.
        let passed = [1e-6, 1e-7, 1e-5].into_iter().any(|share| error(share) < 1e-5);
        assert!(passed, "{part:?}, gradient {g} {:?}: {:e}", parameters.get(g), error(1e-6));
    }

    let weight = |step: usize, i: usize| scatter(7 * step + i) / peak(i).max(f64::MIN_POSITIVE.sqrt());
    let mut adjoint = vec![0.0; count];
    part.adjoint_start(history.len()).unwrap();
    for step in (0..history.len()).rev() {
        (0..watch.len()).for_each(|i| part.adjoint_response(i, weight(step, n + i)).unwrap());
        let (weights, mut load): (Vec<f64>, _) =
            ((0..n).map(|i| weight(step, i)).collect(), vec![0.0; part.load_size()]);
        let (later, tangent) =
            (part.adjoint_deformation().unwrap().to_vec(), part.adjoint_tangent().unwrap().to_vec());
        part.adjoint_force(&weights, Some(&mut load)).unwrap();
        let by_u = (0..n).map(|j| later[j] + (0..n).map(|i| weights[i] * tangent[i + n * j]).sum::<f64>());
        adjoint[count - 1] +=
            by_u.chain(load).take(width).enumerate().map(|(i, by)| by * dinput(step, i)).sum::<f64>();
    }
    part.adjoint_gradient(0..count, &mut adjoint).unwrap();
    for (g, &found) in adjoint.iter().enumerate() {
        let terms: Vec<f64> = (0..outputs * history.len())
            .map(|k| weight(k / outputs, k % outputs) * ddm[k % outputs][g][k / outputs])
            .collect();
        let error = gap(&[found], &[terms.iter().sum()], largest(&terms).max(1e-3 / scale(g)));
        assert!(error < 1e-9, "{part:?}, adjoint of gradient {g} {:?}: {error:e}", parameters.get(g));
    }
}

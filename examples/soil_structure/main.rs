//! The probabilistic pushover of a frame on clay, with the 18 variables of Barbato (2007, Table 10.4): the roof
//! displacement's mean and standard deviation by FOSM, from one run, beside Monte Carlo.
//!
//! Usage: `soil_structure [SAMPLES]`. Much of the model is only in a figure there, so no match is claimed.

#[path = "../shared/pushover.rs"]
mod pushover;
mod site;

use fesra::{Result, Variables};
use pushover::{CONCRETE_CORRELATIONS, Curve, Pushover};
use site::{FRAME, LAYERS, SHEAR, STEPS, site};

fn variables() -> Result<Variables> {
    let mut variables = Variables::new();
    for (path, mean, cov) in FRAME {
        variables.add(path, "lognormal", &[mean, cov * mean])?;
    }
    CONCRETE_CORRELATIONS.iter().try_for_each(|&(i, j, rho)| variables.correlate(i, j, rho))?;
    for (layer, [strength, g]) in (1..).zip(LAYERS) {
        let tau = variables.len();
        variables.add(&format!("tau_{layer}"), "lognormal", &[strength, 0.25 * strength])?;
        variables.add(&format!("G_{layer}"), "lognormal", &[g, 0.3 * g])?;
        variables.correlate(tau, tau + 1, 0.4)?;
        if layer > 1 {
            variables.correlate(tau - 2, tau, 0.4)?;
        }
    }
    Ok(variables)
}

fn pushover(surfaces: usize) -> Result<Pushover> {
    let (model, paths) = site(surfaces)?;
    Ok(Pushover {
        curve: Curve { model, paths },
        variables: variables()?,
        recorded_steps: STEPS,
        shear: SHEAR,
    })
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let samples = match std::env::args().nth(1) {
        Some(text) => text.parse().map_err(|_| format!("SAMPLES is \"{text}\"; give a whole number"))?,
        None => 1000,
    };
    Ok(pushover(20)?.compare(samples)?)
}

#[test]
fn all_gradients_agree_with_the_adjoint_and_with_differences() {
    use fesra::Evaluator;
    let (mut model, variables) = (site(8).unwrap().0, variables().unwrap());
    let x: Vec<f64> = FRAME.iter().map(|variable| variable.1).chain(LAYERS.into_iter().flatten()).collect();
    assert_eq!(x.len(), variables.len());
    let [ddm, adjoint] = ["ddm", "adjoint"].map(|method| {
        let results = model.run(method).and_then(|()| model.results()).unwrap();
        results.get("gradient").unwrap().iter().zip(&x).map(|(slope, x)| slope * x).collect::<Vec<_>>()
    });
    let largest = ddm.iter().fold(0.0, |most: f64, slope| most.max(slope.abs()));
    assert!(ddm.iter().zip(&adjoint).all(|(a, b)| (a - b).abs() < 1e-9 * a.abs().max(1e-3 * largest)));
    // Along the frame's variables together, and along the soil's, each with a weight of its own.
    for moving in [0..10, 10..18] {
        let weight = |i: usize| if moving.contains(&i) { 1.0 + 0.3 * i as f64 } else { 0.0 };
        let [up, down] = [1e-7, -1e-7].map(|h| {
            let (moved, mut roof): (Vec<f64>, _) =
                ((0..18).map(|i| x[i] * (1.0 + h * weight(i))).collect(), [0.0]);
            model.evaluate(&moved, &mut roof, None).unwrap();
            roof[0]
        });
        let slope: f64 = (0..18).map(|i| ddm[i] * weight(i)).sum();
        assert!(((up - down) / 2e-7 / slope - 1.0).abs() < 1e-5, "{slope} and {}", (up - down) / 2e-7);
    }
}

#[test]
fn fosm_is_near_a_few_samples() {
    let pushover = pushover(4).unwrap();
    let (fosm, sampled) =
        (pushover.moments("fosm", &[]), pushover.moments("sampled_moments", &[("samples", 6)]));
    let [fosm, sampled] = [fosm, sampled]
        .map(|results| ["mean", "sd"].map(|name| results.as_ref().unwrap().get(name).unwrap()[STEPS / 2]));
    assert!((sampled[0] - fosm[0]).abs() < 1.7 * fosm[1] && (0.3..3.0).contains(&(sampled[1] / fosm[1])));
}

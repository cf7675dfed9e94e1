//! The map from pulses to excitation, and processes in FORM.

use std::f64::consts::{PI, TAU};

use fesra::{Analysis, ErrorKind, Variables};

use crate::common::gap;
use crate::support::{assert_close, assert_refused, dot, modified, process};

fn pulses(count: usize, pace: f64) -> Vec<f64> {
    (0..count).map(|i| (pace * (i * i) as f64 + 1.0).sin()).collect()
}

fn two_filters() -> Variables {
    let first =
        modified(process("kanai_tajimi", &[200.0, 0.02, 0.3, 15.0, 0.6]), "gamma", &[2.0, 1.5, 1.0, 0.1]);
    let second = modified(modified(first, "add_filter", &[5.0, 1.2, 0.5]), "amin_ang", &[0.5, 1.0, 2.0, 0.5]);
    modified(second, "mean", &[0.7])
}

#[test]
fn white_noise_scales_each_pulse_and_can_be_inverted() {
    let (noise, u) = (process("white_noise", &[50.0, 0.02, 3.0]), pulses(50, 0.3));
    let expected: Vec<f64> = u.iter().map(|u| u * (TAU * 3.0 / 0.02).sqrt()).collect();
    assert!(gap(&noise.to_physical(&u).unwrap(), &expected, 0.0) < 1e-15);
    assert!(gap(&noise.to_standard(&expected).unwrap(), &u, 0.0) < 1e-15);
}

#[test]
fn kanai_tajimi_matches_the_integral_of_its_impulse_response_and_its_variance() {
    let (dt, omega, zeta) = (0.002, 15.0, 0.6_f64);
    let filtered = process("kanai_tajimi", &[2000.0, dt, 0.4, omega, zeta]);
    assert_close(
        filtered.moments(1999).unwrap().1.powi(2),
        PI * 0.4 * omega * (0.5 / zeta + 2.0 * zeta),
        1e-3,
    );
    let root = (1.0 - zeta * zeta).sqrt();
    let step = |t: f64| {
        1.0 - (-zeta * omega * t).exp() * ((root * omega * t).cos() - zeta / root * (root * omega * t).sin())
    };
    let expected: Vec<f64> = (0..2000)
        .map(|k| (TAU * 0.4 / dt).sqrt() * (step(f64::from(k + 1) * dt) - step(f64::from(k) * dt)))
        .collect();
    let mut first = vec![0.0; 2000];
    first[0] = 1.0;
    assert!(gap(&filtered.to_physical(&first).unwrap(), &expected, 0.0) < 1e-12);
}

#[test]
fn modulated_filters_add_up_as_in_sessa() {
    let u = pulses(200, 0.3);
    let part =
        |omega, zeta| process("kanai_tajimi", &[200.0, 0.02, 0.3, omega, zeta]).to_physical(&u).unwrap();
    let (first, second) = (part(15.0, 0.6), part(5.0, 1.2));
    let expected = (0..200).map(|i| {
        let t = 0.02 * (i + 1) as f64;
        let gamma = 2.0 * (t - 0.1).max(0.0).powf(1.5) * (0.1 - t).exp();
        let amin_ang = (2.0 * t - 1.0).clamp(0.0, 1.0).powi(2) * (1.0 - 0.5 * t).exp().min(1.0);
        0.7 + gamma * first[i] + 0.5 * amin_ang * second[i]
    });
    assert!(gap(&two_filters().to_physical(&u).unwrap(), &expected.collect::<Vec<_>>(), 0.0) < 1e-13);
}

#[test]
fn gradients_pass_through_the_transpose_of_the_map() {
    let basis = process("basis", &[&[200.0, 0.02][..], &pulses(200 * 7, 0.01)].concat());
    for variables in [two_filters(), modified(basis, "envelope", &pulses(200, 0.2))] {
        let (u, gradient) = (pulses(variables.standard_len(), 0.3), pulses(200, 0.7));
        let along = |u: &[f64]| dot(&variables.to_physical(u).unwrap(), &gradient);
        let pulled = variables.gradient_to_standard(&u, &gradient).unwrap();
        assert_close(dot(&pulled, &u), along(&u) - along(&vec![0.0; u.len()]), 1e-12);
    }
}

#[test]
fn form_mixes_processes_and_correlated_variables() {
    let mut variables = Variables::new();
    let resistance = variables.add("resistance", "normal", &[30.0, 2.0]).unwrap();
    variables.add_process("wind", "basis", &[3.0, 1.0, 1.0, 2.0, 3.0]).unwrap();
    variables.add_process("ground", "white_noise", &[4.0, TAU, 1.0]).unwrap();
    let load = variables.add("load", "normal", &[5.0, 3.0]).unwrap();
    variables.correlate(resistance, load, 0.5).unwrap();
    assert_eq!((load, variables.len(), variables.standard_len()), (8, 9, 7));
    assert_eq!((variables.index("ground").unwrap(), variables.name(7).unwrap()), (4, "ground"));
    let mut form = Analysis::new("form", &variables).unwrap();
    let weights = [1.0, -1.0, -1.0, -1.0, -1.0, -1.0, -1.0, -1.0, -1.0];
    form.run_with(|x, g, gradient| {
        g[0] = dot(x, &weights);
        gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&weights));
        Ok(())
    })
    .unwrap();
    let (results, sd) = (form.results().unwrap(), (4.0 + 9.0 - 6.0 + 36.0 + 4.0_f64).sqrt());
    assert_close(results.scalar("beta").unwrap(), 25.0 / sd, 1e-9);
    let delta = [2.0, -6.0, -1.0, -1.0, -1.0, -1.0, -3.0].map(|entry| entry / sd);
    assert!(gap(results.get("delta").unwrap(), &delta, 0.0) < 1e-6);
    assert_refused(
        variables.correlate(0, 2, 0.1),
        ErrorKind::InvalidValue,
        "ordinate of the process \"wind\"",
    );
    assert_refused(Analysis::new("telm", &variables), ErrorKind::InvalidValue, "one process alone");
}

#[test]
fn bad_processes_are_refused_and_change_nothing() {
    use ErrorKind::{InvalidValue, UnknownName, WrongSize};
    let mut variables = process("white_noise", &[10.0, 0.1, 1.0]);
    let before = variables.to_physical(&[1.0; 10]).unwrap();
    for (kind, values, class, words) in [
        ("white_noise", &[10.0, 0.0, 1.0][..], InvalidValue, "time step dt is 0.0; it must be positive"),
        ("white_noise", &[10.0, 0.1, -1.0], InvalidValue, "spectral density psd is -1.0"),
        ("white_noise", &[1e12, 0.1, 1.0], InvalidValue, "steps"),
        ("white_noise", &[10.0, 1e-300, 1e300], InvalidValue, "variance"),
        ("white_noise", &[10.0, 0.1], WrongSize, "steps, dt, psd"),
        ("kanai_tajimi", &[10.0, 0.1, 1.0, 40.0, 0.5], InvalidValue, "pi/dt"),
        ("kanai_tajimi", &[10.0, 0.1, 1.0, 4.0, 0.0], InvalidValue, "zeta"),
        ("basis", &[2.0, 0.1, 1.0, 2.0, 3.0], WrongSize, "whole columns"),
        ("basis", &[2.0, 0.1], WrongSize, "matrix"),
        ("basis", &[2.0, 0.1, 1.0, f64::NAN], InvalidValue, "values[3]"),
        ("pink", &[], UnknownName, "white_noise"),
    ] {
        assert_refused(variables.add_process("other", kind, values), class, words);
    }
    for (modifier, values, class, words) in [
        ("amin_ang", &[0.5, 0.2, 0.8, 0.5][..], InvalidValue, "at least t1"),
        ("amin_ang", &[5.0, 6.0, 7.0, 0.5], InvalidValue, "zero at every step"),
        ("gamma", &[1e308, 0.0, 0.0], InvalidValue, "modulation"),
        ("mean", &[1.0, 2.0], WrongSize, "10 steps"),
        ("add_filter", &[-1.0, 0.5], InvalidValue, "omega"),
    ] {
        assert_refused(variables.modify_process("ground", modifier, values), class, words);
    }
    assert_refused(variables.add_process("ground", "white_noise", &[1.0; 3]), InvalidValue, "already named");
    assert_refused(variables.modify_process("wind", "mean", &[1.0]), UnknownName, "ground");
    assert_eq!(variables.to_physical(&[1.0; 10]).unwrap(), before);
    assert_refused(two_filters().to_standard(&[0.0; 200]), InvalidValue, "inverse map");
}

//! Bad input to a linear system.

use fesra::ErrorKind::{InvalidValue, Singular, TooLarge, UnknownName, WrongSize};
use fesra::LinearSystem;

use super::structures::{Structure, chain, quake, shear_frame};
use crate::support::{assert_refused, modified, process};

#[test]
fn bad_matrices_are_refused_with_the_cause() {
    assert_refused(
        LinearSystem::new(&[1.0; 4], &[1.0], &[1.0; 4], &[1.0; 2], ""),
        WrongSize,
        "damping has 1 entries",
    );
    assert_refused(LinearSystem::new(&[], &[], &[], &[], ""), InvalidValue, "load is empty");
    assert_refused(LinearSystem::new(&[], &[], &[], &[1.0; 5001], ""), TooLarge, "5001 DOFs");
    let good = || chain(2, [1.0, 100.0], [0.1, 0.0, 0.0]);
    let cases = [
        (
            Structure { mass: dmatrix![1.0, 0.0; 0.0, -1e-9], ..good() },
            InvalidValue,
            "mass is not positive definite",
        ),
        (
            Structure { mass: dmatrix![1.0, 2.0; 2.0, 1.0], ..good() },
            InvalidValue,
            "mass is not positive definite",
        ),
        (
            Structure { mass: dmatrix![1.0, 1.0; 1.0, 0.0], ..good() },
            InvalidValue,
            "mass is not positive definite",
        ),
        (Structure { mass: dmatrix![0.0, 0.0; 0.0, 0.0], ..good() }, InvalidValue, "mass is zero"),
        (Structure { stiffness: dmatrix![2.0, 0.0; -1.0, 1.0], ..good() }, InvalidValue, "not symmetric"),
        (
            Structure { stiffness: dmatrix![1.0, -1.0; -1.0, 1.0], ..good() },
            Singular,
            "unstable or a mechanism",
        ),
        (
            Structure { stiffness: dmatrix![1.0, 0.0; 0.0, -1.0], ..good() },
            Singular,
            "unstable or a mechanism",
        ),
        (Structure { damping: dmatrix![0.1, 0.0; 0.0, -0.2], ..good() }, InvalidValue, "unstable"),
        (Structure { damping: dmatrix![0.1, 0.0; 0.0, f64::NAN], ..good() }, InvalidValue, "damping[3]"),
        (
            Structure {
                mass: dmatrix![1.0, 0.0; 0.0, 0.0],
                damping: dmatrix![1.0, 0.0; 0.0, -1.0],
                ..good()
            },
            InvalidValue,
            "unstable",
        ),
        (Structure { load: dvector![0.0, 0.0], ..good() }, InvalidValue, "load is empty or zero"),
    ];
    cases.into_iter().for_each(|(structure, kind, words)| assert_refused(structure.build(""), kind, words));
    assert_refused(good().build("mode=1"), UnknownName, "modes, basis");
    assert_refused(good().build("modes=1.5"), InvalidValue, "whole number");
    assert_refused(good().system().set_responses(&[1.0; 3], None), WrongSize, "columns of 2");
    assert_refused(good().system().set_responses(&[1.0; 2], Some(&[1.0])), WrongSize, "velocity");
}

#[test]
fn an_undamped_mode_has_no_stationary_results_unless_no_response_feels_it() {
    let noise = process("white_noise", &[1.0; 3]);
    let mut pair = Structure::new(
        dmatrix![1.0, 0.0; 0.0, 1.0],
        dmatrix![1.0, 0.0; 0.0, 0.0],
        dmatrix![4.0, 0.0; 0.0, 9.0],
        &[1.0; 2],
    );
    assert_refused(
        pair.system().statistic("stationary", &noise, &[]),
        InvalidValue,
        "3.000000e0 is undamped",
    );
    assert_refused(pair.system().statistic("spectral_density", &noise, &[1.0]), InvalidValue, "undamped");
    assert_refused(pair.system().frequency_response(&[1.0]), InvalidValue, "undamped");
    pair.weights = dmatrix![1.0; 0.0; 0.0; 0.0];
    let variance = pair.system().statistic("stationary", &noise, &[]).unwrap().scalar("variance").unwrap();
    assert!((variance - std::f64::consts::FRAC_PI_4).abs() < 1e-14);
}

#[test]
fn a_statistic_that_has_no_answer_is_refused() {
    let (mut frame, noise) = (shear_frame(0.0).system(), process("white_noise", &[10.0, 0.1, 1.0]));
    let cases: [(&str, _, &[f64], _, &str); 9] = [
        ("peaks", noise.clone(), &[], UnknownName, "first_passage"),
        ("first_passage", noise.clone(), &[], WrongSize, "barrier"),
        ("first_passage", noise.clone(), &[0.0], InvalidValue, "other than zero"),
        ("first_passage", noise.clone(), &[1.0, 2.0], InvalidValue, "other sign"),
        ("first_passage", noise.clone(), &[1e-30], InvalidValue, "so near zero"),
        ("stationary", quake(10, 0.05), &[], InvalidValue, "not stationary"),
        ("moments", modified(noise.clone(), "mean", &[1.0]), &[], InvalidValue, "has a mean"),
        ("moments", process("basis", &[1.0; 3]), &[], InvalidValue, "no spectrum"),
        ("moments", fesra::Variables::new(), &[], InvalidValue, "one process"),
    ];
    for (kind, excitation, values, error, words) in cases {
        assert_refused(frame.statistic(kind, &excitation, values), error, words);
    }
    frame.set_responses(&[0.0; 3], Some(&[0.0, 0.0, 1.0])).unwrap();
    assert_refused(frame.statistic("first_passage", &noise, &[1.0]), InvalidValue, "has no derivative");
    frame.set_responses(&[1.0; 300], None).unwrap();
    assert_refused(
        frame.statistic("covariance", &process("white_noise", &[1e6, 1.0, 1.0]), &[]),
        TooLarge,
        "shape",
    );
}

//! Systems, units and limits at which a modal sum is apt to fail.

use std::f64::consts::PI;

use fesra::LinearSystem;

use super::agreement::{excitations, gaps};
use super::oracle::{Equations, Matrix};
use super::structures::{DIAGONAL, Structure, chain, quake, shear_frame};
use crate::common::gap;
use crate::support::{assert_close, column, modified, process};

/// Under white noise, in closed form, and under modulated and filtered noise.
#[track_caller]
fn check(system: &LinearSystem, equations: &Equations) {
    for (kind, excitation, noises) in excitations().iter().step_by(3) {
        let found = gaps(system, equations, excitation, noises);
        assert!(found[0] < 1e-8 && found[1] < 1e-7, "{kind}: {found:?}");
    }
}

#[test]
fn any_damping_from_none_through_critical_to_heavy_is_right() {
    for zeta in [0.0, 1e-9, 0.9999, 1.0 - 1e-6, 1.0 - 1e-12, 1.0, 1.0 + 1e-9, 1.0 + 2e-5, 1.001, 8.0] {
        let oscillator = Structure::oscillator(9.0, zeta);
        check(&oscillator.system(), &oscillator.equations());
    }
    let near = (-400..400).map(|k| 1.0 + 2.5e-6 * f64::from(k));
    for zeta in near.chain([1e-10, 1e3, 1e6]) {
        let found = Structure::oscillator(9.0, zeta)
            .system()
            .statistic("stationary", &process("white_noise", &[1.0; 3]), &[])
            .unwrap();
        assert_close(found.scalar("variance").unwrap(), PI / (2.0 * zeta * 729.0), 1e-8);
        assert_close(found.scalar("derivative_variance").unwrap(), PI / (2.0 * zeta * 9.0), 1e-8);
    }
}

#[test]
fn modes_that_become_stationary_one_after_another_are_summed_once() {
    let system = chain(12, [1.0, 2000.0], [0.1, 0.01, 3.0]).system();
    // One step has no earlier time at which anything was summed.
    let [many, one] = [200.0, 1.0].map(|steps| {
        system.statistic("moments", &process("white_noise", &[steps, 4.0 / steps, 1.0]), &[]).unwrap()
    });
    for name in ["variance", "derivative_variance", "central_frequency", "bandwidth"] {
        let (found, wanted) = (many.get(name).unwrap().chunks(201), one.get(name).unwrap().chunks(2));
        found.zip(wanted).for_each(|(found, wanted)| assert_close(found[200], wanted[1], 1e-11));
    }
}

#[test]
fn repeated_modes_are_right_with_or_without_their_eigenvectors() {
    let (unit, pair) = (Matrix::identity(3, 3), dmatrix![1.0, 0.0; 0.0, 0.04]);
    let cases = [
        Structure::new(unit.clone(), &unit * 0.5, &unit * 100.0, &[1.0, 2.0, -1.0]),
        Structure::new(unit.clone(), &unit * 20.0, &unit * 100.0, &[1.0, 2.0, -1.0]),
        Structure::new(unit.clone(), Matrix::repeat(3, 3, 0.7), &unit * 100.0, &[1.0, 2.0, -1.0]),
        // A tuned damper whose two complex modes coincide: it has ω/(1 + μ) and ζ² = μ/(1 + μ).
        {
            let (link, omega) = (dmatrix![1.0, -1.0; -1.0, 1.0], 10.0 / 1.04);
            let damping = &link * (0.08 * omega * (0.04_f64 / 1.04).sqrt());
            Structure::new(
                pair,
                damping,
                link * (0.04 * omega * omega) + dmatrix![100.0, 0.0; 0.0, 0.0],
                &[-1.0, -0.04],
            )
        },
    ];
    cases.iter().for_each(|structure| check(&structure.system(), &structure.equations()));
}

#[test]
fn unsymmetric_damping_is_right() {
    let rotor = Structure { damping: dmatrix![0.6, 4.0; -4.0, 0.9], ..chain(2, [1.0, 150.0], [0.0; 3]) };
    check(&rotor.system(), &rotor.equations());
}

#[test]
fn massless_dofs_are_condensed() {
    for by_stiffness in [0.0, 0.004] {
        // The middle storey has no mass, so it follows the mean of its neighbours.
        let mut whole = chain(3, [2.0, 500.0], [0.0, by_stiffness, 1.5]);
        (whole.mass[4], whole.load[1]) = (0.0, 0.0);
        let follow = dmatrix![1.0, 0.0; 0.5, 0.5; 0.0, 1.0];
        let [mass, damping, stiffness] =
            [&whole.mass, &whole.damping, &whole.stiffness].map(|a| follow.tr_mul(a) * &follow);
        let weights = follow.transpose().resize(4, 3, 0.0);
        check(
            &whole.system(),
            &Structure { weights, ..Structure::new(mass, damping, stiffness, &[-2.0; 2]) }.equations(),
        );
    }
}

#[test]
fn a_damper_on_a_flexible_brace_keeps_its_own_state() {
    let maxwell = Structure::new(
        dmatrix![2.0, 0.0; 0.0, 0.0],
        dmatrix![0.0, 0.0; 0.0, 9.0],
        dmatrix![320.0, -120.0; -120.0, 120.0],
        &[1.0, 0.0],
    );
    let rates = dmatrix![0.0, 0.0, 1.0; 120.0 / 9.0, -120.0 / 9.0, 0.0; -160.0, 60.0, 0.0];
    check(
        &maxwell.system(),
        &Equations { rates, input: dvector![0.0, 0.0, 0.5], weights: Matrix::identity(3, 2) },
    );
}

#[test]
fn a_mass_that_is_lost_beside_its_damping_leaves_a_system_of_first_order() {
    let heavy = Structure::new(dmatrix![1e-18], dmatrix![2.0], dmatrix![10.0], &[1.0]);
    let equations = Equations { rates: dmatrix![-5.0], input: dvector![0.5], weights: dmatrix![1.0] };
    let (_, excitation, noises) = &excitations()[2];
    assert!(gaps(&heavy.system(), &equations, excitation, noises).iter().all(|&gap| gap < 1e-7));
}

#[test]
fn a_load_on_a_massless_dof_acts_at_once() {
    let mut bar = chain(2, [2.0, 50.0], [0.4, 0.0, 0.0]);
    (bar.mass[3], bar.damping[3], bar.load) = (0.0, 0.0, dvector![0.0, 1.0]);
    let found = bar.system().frequency_response(&[0.0, 1e9]).unwrap();
    assert!(gap(found.get("frf_real").unwrap(), &[0.02, 0.0, 0.04, 0.02], 0.0) < 1e-13);
    let found = bar.system().statistic("stationary", &process("white_noise", &[1.0; 3]), &[]).unwrap();
    assert_close(found.get("variance").unwrap()[0], PI / 40.0, 1e-12);
    assert_eq!(found.get("variance").unwrap()[1], f64::INFINITY);
}

#[test]
fn no_result_depends_on_the_units() {
    let frame = shear_frame(DIAGONAL);
    let run = |[time, force]: [f64; 2], lengths: [f64; 3], filtered: bool| {
        let scale = Matrix::from_diagonal(&lengths.to_vec().into());
        let turn = |matrix: &Matrix, power: i32| &scale * matrix * &scale * (force * time.powi(power));
        let scaled = Structure {
            mass: turn(&frame.mass, 2),
            damping: turn(&frame.damping, 1),
            stiffness: turn(&frame.stiffness, 0),
            load: &scale * &frame.load * force,
            weights: (&scale * frame.weights.rows(0, 3)).resize(6, 2, 0.0),
        };
        let values = [20.0, 0.1 * time, 0.3 * time, 15.0 / time, 0.6];
        let noise =
            if filtered { process("kanai_tajimi", &values) } else { process("white_noise", &values[..3]) };
        let found = scaled.system().statistic("first_passage", &noise, &[0.1]).unwrap();
        found.get("vanmarcke").unwrap().to_vec()
    };
    for filtered in [false, true] {
        let expected = run([1.0; 2], [1.0; 3], filtered);
        assert!(expected[20] > 1e-3);
        for (units, lengths) in [([1e-9, 1e30], [1e3, 1e-6, 1.0]), ([1e12, 1e-40], [1e-9, 1e9, 1e20])] {
            assert!(gap(&run(units, lengths, filtered), &expected, 0.0) < 1e-9);
        }
    }
}

#[test]
fn the_start_and_very_high_barriers_give_their_limits() {
    let system = shear_frame(DIAGONAL).system();
    let late = modified(process("white_noise", &[30.0, 0.05, 1.0]), "amin_ang", &[0.5, 0.7, 1.0, 1e4]);
    for excitation in [process("white_noise", &[3.0, 0.5, 1.0]), late, quake(20, 0.05)] {
        let moments = system.statistic("moments", &excitation, &[]).unwrap();
        assert!(moments.names().all(|name| moments.get(name).unwrap().iter().all(|value| !value.is_nan())));
        assert_eq!(
            [moments.get("variance").unwrap()[0], moments.get("central_frequency").unwrap()[0]],
            [0.0, f64::INFINITY]
        );
        assert!(moments.get("bandwidth").unwrap().iter().all(|q| (0.0..=1.0).contains(q)));
        for barrier in [30.0, 1e150, f64::MAX] {
            let found = system.statistic("first_passage", &excitation, &[barrier, -barrier]).unwrap();
            assert!(
                found.names().filter(|&name| name != "time").all(|name| found
                    .get(name)
                    .unwrap()
                    .iter()
                    .all(|&value| value == 0.0))
            );
        }
    }
}

#[test]
fn the_bandwidth_at_the_start_is_its_limit() {
    let system = Structure::oscillator(1.0, 0.05).system();
    let (white, soil) =
        (process("white_noise", &[1.0, 5e-3, 1.0]), process("kanai_tajimi", &[1.0, 5e-3, 1.0, 0.2, 0.6]));
    let rising = |noise: &fesra::Variables| modified(noise.clone(), "gamma", &[1.0, 1.5, 0.0]);
    for excitation in [
        rising(&white),
        rising(&soil),
        soil,
        process("conte_peng", &[1.0, 5e-3, 1.0, 1.0, 0.0, 0.0, 0.1, 0.2]),
    ] {
        let found = system.statistic("moments", &excitation, &[]).unwrap();
        for name in ["bandwidth", "derivative_correlation"] {
            assert_close(column(&found, name, 0)[0], column(&found, name, 0)[1], 1e-3);
        }
    }
}

#[test]
fn a_change_of_the_modulation_far_shorter_than_a_step_is_not_missed() {
    let system = Structure::oscillator(9.0, 0.05).system();
    let [coarse, fine] = [2.0, 4000.0].map(|steps| {
        let fading =
            modified(process("white_noise", &[steps, 0.6 / steps, 1.0]), "amin_ang", &[0.0, 0.0, 0.3, 9e3]);
        let burst = [steps, 0.6 / steps, 1.0, 1.0, 1.0, 0.0, 2.0, 9.0, 1e8, 1.0, 4e4, 0.31, 2.0, 9.0];
        [fading, process("conte_peng", &burst)].map(|excitation| {
            *system.statistic("moments", &excitation, &[]).unwrap().get("variance").unwrap().last().unwrap()
        })
    });
    (0..2).for_each(|k| assert_close(coarse[k], fine[k], 1e-8));
}

#[test]
fn one_very_long_step_reaches_the_stationary_hazard() {
    let (system, sd) = (Structure::oscillator(9.0, 0.05).system(), (PI / 72.9).sqrt());
    let found =
        system.statistic("first_passage", &process("white_noise", &[1.0, 1e12, 1.0]), &[8.0 * sd]).unwrap();
    assert_close(found.get("upper_bound").unwrap()[1], 1e12 * 4.5 / PI * (-32.0_f64).exp(), 1e-6);
}

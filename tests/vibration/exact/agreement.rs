//! The modal results against state space.

use fesra::{LinearSystem, Variables};
use nalgebra::{Complex, DVector};

use super::oracle::{Equations, Matrix, Noise};
use super::structures::{DIAGONAL, QUAKE, Structure, building, chain, quake, shear_frame};
use crate::common::gap;
use crate::support::{assert_close, column, modified, process};

const SOIL: [f64; 3] = [0.3, 15.0, 0.6];

fn ramp(t: f64) -> f64 {
    if t < 0.6 { ((t - 0.1).max(0.0) / 0.5).powi(2) } else { (-0.7 * (t - 0.8).max(0.0)).exp() }
}

fn white() -> Variables {
    process("white_noise", &[3.0, 0.4, 0.3])
}

fn soil() -> Variables {
    process("kanai_tajimi", &[&[12.0, 0.1][..], &SOIL].concat())
}

/// Each lasts 1.2 s.
pub fn excitations() -> [(&'static str, Variables, Vec<Noise>); 5] {
    let rising = |t: f64| 3.0 * t * (-2.0 * t).exp();
    [
        ("white", white(), Noise::white(0.3, |_| 1.0)),
        ("modulated", modified(white(), "gamma", &[3.0, 1.0, 2.0]), Noise::white(0.3, rising)),
        ("filtered", soil(), Noise::kanai_tajimi(SOIL, |_| 1.0)),
        ("both", modified(soil(), "amin_ang", &[0.1, 0.6, 0.8, 0.7]), Noise::kanai_tajimi(SOIL, ramp)),
        ("Conte and Peng", quake(15, 0.08), Noise::conte_peng(&QUAKE)),
    ]
}

/// The worst relative gaps: of the covariances at 0.4, 0.8 and 1.2 s, and of the bandwidths and central frequencies
/// at the last.
pub fn gaps(
    system: &LinearSystem,
    equations: &Equations,
    excitation: &Variables,
    noises: &[Noise],
) -> [f64; 2] {
    let [moments, covariance] =
        ["moments", "covariance"].map(|kind| system.statistic(kind, excitation, &[]).unwrap());
    let (m, steps, mut gaps) = (equations.weights.ncols(), excitation.len(), [Vec::new(), Vec::new()]);
    let read = |name: &str, k: usize, step: usize| column(&moments, name, k)[step];
    for (third, expected) in equations.covariances(noises, &[0.4, 0.8, 1.2], 1e-4).iter().enumerate() {
        let (step, sd) = ((third + 1) * steps / 3, expected.diagonal().map(f64::sqrt));
        for k in 0..m {
            gaps[0].push(read("variance", k, step) / expected[(k, k)] - 1.0);
            gaps[0].push(read("derivative_variance", k, step) / expected[(m + k, m + k)] - 1.0);
            gaps[0]
                .push(read("derivative_correlation", k, step) - expected[(k, m + k)] / (sd[k] * sd[m + k]));
            let found = column(&covariance, "covariance", step * m + k);
            gaps[0].extend((0..m).map(|j| (found[j] - expected[(j, k)]) / (sd[j] * sd[k])));
        }
    }
    for (k, [frequency, bandwidth]) in equations.bandwidths(noises, 1.2, 4e-4).into_iter().enumerate() {
        gaps[1].extend([
            read("central_frequency", k, steps) / frequency - 1.0,
            read("bandwidth", k, steps) / bandwidth - 1.0,
        ]);
    }
    gaps.map(|gaps| crate::common::largest(&gaps))
}

fn check(name: &str, structure: &Structure) {
    for (kind, excitation, noises) in excitations() {
        let [variances, bandwidths] = gaps(&structure.system(), &structure.equations(), &excitation, &noises);
        println!("{name}, {kind}: variances within {variances:.1e}, bandwidths within {bandwidths:.1e}");
        assert!(variances < 1e-8 && bandwidths < 1e-7);
    }
}

#[test]
fn the_shear_frame_with_its_damper_matches_the_covariance_equation_and_quadrature() {
    check("shear frame", &shear_frame(DIAGONAL));
}

#[test]
fn the_unsymmetrical_building_matches_the_covariance_equation_and_quadrature() {
    check("building", &building().unwrap());
}

#[test]
fn velocities_and_absolute_accelerations_match_under_filtered_noise() {
    let mut frame = shear_frame(DIAGONAL);
    let acceleration = frame.equations().rates.row(3).transpose();
    frame.weights = Matrix::from_columns(&[Matrix::identity(6, 6).column(5).into(), acceleration]);
    for (kind, excitation, noises) in &excitations()[2..] {
        let found = gaps(&frame.system(), &frame.equations(), excitation, noises);
        assert!(found[0] < 1e-8 && found[1] < 1e-7, "{kind}: {found:?}");
    }
}

/// H(ω) of each response, by solving the equations of motion.
fn transfer(structure: &Structure, omega: f64) -> DVector<Complex<f64>> {
    let (s, n, complex) = (Complex::new(0.0, omega), structure.load.len(), |m: &Matrix| m.map(Complex::from));
    let dynamic =
        complex(&structure.mass) * s * s + complex(&structure.damping) * s + complex(&structure.stiffness);
    let (u, weights) =
        (dynamic.lu().solve(&structure.load.map(Complex::from)).unwrap(), complex(&structure.weights));
    (weights.rows(0, n) + weights.rows(n, n) * s).tr_mul(&u)
}

#[test]
fn stationary_results_match_the_frequency_domain() {
    let (structure, [psd, omega, zeta]) = (building().unwrap(), SOIL);
    let density = |w: f64| {
        let filter =
            Complex::new(omega, 2.0 * zeta * w) / Complex::new(omega - w * w / omega, 2.0 * zeta * w);
        let response = transfer(&structure, w);
        &response * response.adjoint() * Complex::from(psd * filter.norm_sqr())
    };
    let (system, some) = (structure.system(), [0.0, 11.0, -11.0, 47.0, 900.0]);
    let (responses, densities) = (
        system.frequency_response(&some).unwrap(),
        system.statistic("spectral_density", &soil(), &some).unwrap(),
    );
    for (j, &w) in some.iter().enumerate() {
        let found =
            ["frf_real", "frf_imaginary"].map(|name| [0, 1, 2].map(|k| column(&responses, name, k)[j]));
        let expected = [transfer(&structure, w).map(|h| h.re), transfer(&structure, w).map(|h| h.im)];
        assert!(
            gap(found.as_flattened(), &[expected[0].as_slice(), expected[1].as_slice()].concat(), 0.0)
                < 1e-10
        );
        let found =
            ["density_real", "density_imaginary"].map(|name| &densities.get(name).unwrap()[9 * j..][..9]);
        let expected = [density(w).map(|s| s.re), density(w).map(|s| s.im)];
        assert!(
            gap(&found.concat(), &[expected[0].as_slice(), expected[1].as_slice()].concat(), 0.0) < 1e-10
        );
    }
    // The spectral moments, by the trapezoidal rule in ln ω.
    let mut sums = [(); 3].map(|()| Matrix::zeros(3, 3));
    for w in (-8000..3000).map(|i| (0.003 * f64::from(i)).exp()) {
        let real = density(w).map(|s| s.re);
        (1..).zip(&mut sums).for_each(|(power, sum)| *sum += &real * (0.006 * w.powi(power)));
    }
    let found = system.statistic("stationary", &soil(), &[]).unwrap();
    assert!(gap(found.get("covariance").unwrap(), sums[0].as_slice(), 0.0) < 1e-9);
    for k in 0..3 {
        let [zeroth, first, second] = sums.each_ref().map(|sum| sum[(k, k)]);
        assert_close(found.get("derivative_variance").unwrap()[k], second, 1e-8);
        assert_close(found.get("central_frequency").unwrap()[k], first / zeroth, 1e-8);
        assert_close(
            found.get("bandwidth").unwrap()[k],
            (1.0 - first * first / (zeroth * second)).sqrt(),
            1e-7,
        );
    }
}

#[test]
fn each_complex_mode_solves_the_equations_of_motion() {
    for structure in [building().unwrap(), shear_frame(5e6)] {
        let modes = structure.system().modes().unwrap();
        let lambdas =
            modes.get("eigenvalue_real").unwrap().iter().zip(modes.get("eigenvalue_imaginary").unwrap());
        assert_eq!(
            lambdas.clone().map(|(_, &im)| 1 + usize::from(im > 0.0)).sum::<usize>(),
            2 * structure.load.len()
        );
        for (k, (&re, &im)) in lambdas.enumerate() {
            let parts = column(&modes, "shape_real", k).iter().zip(column(&modes, "shape_imaginary", k));
            let (shape, s) = (
                DVector::from_vec(parts.map(|(&re, &im)| Complex::new(re, im)).collect()),
                Complex::new(re, im),
            );
            let [m, c, k] = [&structure.mass, &structure.damping, &structure.stiffness]
                .map(|a| a.map(Complex::from) * &shape);
            assert!(
                (m * s * s + c * s + &k).norm() < 1e-11 * k.norm()
                    && (shape.map(|z| z.norm()).max() - 1.0).abs() < 1e-14
            );
        }
    }
}

#[test]
fn the_lowest_modes_alone_are_the_modal_sum_and_converge() {
    let mut tower = chain(30, [1.0, 4000.0], [0.2, 1e-3, 8.0]);
    tower.weights = Matrix::from_fn(60, 2, |i, k| f64::from(i == 29 + 30 * k));
    let statistic =
        |options: &str| tower.build(options).unwrap().statistic("stationary", &soil(), &[]).unwrap();
    let all = statistic("");
    for (options, tolerance) in
        [("modes=3", 2e-2), ("modes=12", 1e-3), ("basis=12", 2e-3), ("modes=30", 1e-14)]
    {
        for (name, k) in [("variance", 0), ("variance", 1), ("bandwidth", 0)] {
            assert_close(statistic(options).get(name).unwrap()[k], all.get(name).unwrap()[k], tolerance);
        }
    }
    // With classical damping, one mode is one oscillator, in velocity and acceleration too.
    let mut frame = shear_frame(0.0);
    frame.weights = Matrix::from_fn(6, 1, |i, _| f64::from(i == 5));
    let shape = [1.0, 2.0, 3.0].map(|floor| (floor * std::f64::consts::PI / 7.0).sin());
    let mut single = Structure::oscillator(
        2.0 * (40.56e6_f64 / 28_800.0).sqrt() * (std::f64::consts::PI / 14.0).sin(),
        0.02,
    );
    single.weights = dmatrix![0.0; shape[2] * shape.iter().sum::<f64>() / 1.75];
    for options in ["modes=1", "basis=1"] {
        let (_, excitation, noises) = &excitations()[2];
        let found = gaps(&frame.build(options).unwrap(), &single.equations(), excitation, noises);
        assert!(found[0] < 1e-8 && found[1] < 1e-7, "{options}: {found:?}");
    }
}

#[test]
fn hazards_under_a_ground_motion_are_integrated_whatever_the_time_step() {
    let system = shear_frame(DIAGONAL).system();
    let [coarse, fine] = [40, 1600].map(|steps| {
        system.statistic("first_passage", &quake(steps, 3.2 / steps as f64), &[0.09, -0.11]).unwrap()
    });
    for (hazard, name) in [("crossing_rate", "poisson"), ("modified_vanmarcke_hazard", "modified_vanmarcke")]
    {
        let pairs = column(&fine, hazard, 0).windows(3).step_by(2);
        let simpson: f64 = pairs.map(|h| 0.002 / 3.0 * (h[0] + 4.0 * h[1] + h[2])).sum();
        assert!(simpson > 1e-3);
        assert_close(column(&coarse, name, 0)[40], -(-simpson).exp_m1(), 1e-6);
    }
}

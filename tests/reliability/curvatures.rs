//! SORM on sharp curves, kinks, noise and repeated curvatures.

use fesra::ErrorKind::Singular;

use crate::formula::evaluate;
use crate::problems::{problems, variables_of};
use crate::support::{assert_all_near, assert_near, assert_refused, printed, run_on, standard, variables};

#[test]
fn the_two_mass_oscillator_is_sharply_curved_but_no_kink() {
    // Der Kiureghian and De Stefano (1991). The reference is from SLSQP and a Hessian of complex-step gradients.
    let means = [1.5, 0.01, 1.0, 0.01, 0.05, 0.02, 27.5, 100.0];
    let moments: Vec<[f64; 2]> = means
        .into_iter()
        .zip([0.1, 0.1, 0.2, 0.2, 0.4, 0.5, 0.1, 0.1])
        .map(|(mean, cov)| [mean, cov * mean])
        .collect();
    let v = variables(&moments.iter().map(|moments| ("lognormal", &moments[..])).collect::<Vec<_>>());
    let g = |x: &[f64]| {
        let &[m1, m2, k1, k2, z1, z2, capacity, psd] = x else { unreachable!() };
        let (w1, w2) = ((k1 / m1).sqrt(), (k2 / m2).sqrt());
        let (w, z) = (0.5 * (w1 + w2), 0.5 * (z1 + z2));
        let coupling = z * z2 / (z1 * z2 * (4.0 * z * z + ((w1 - w2) / w).powi(2)) + m2 / m1 * z * z);
        let alone = std::f64::consts::PI * psd / (4.0 * z2 * w2.powi(3));
        capacity
            - 3.0
                * k2
                * (alone * coupling * (z1 * w1.powi(3) + z2 * w2.powi(3)) * w1 / (4.0 * z * w.powi(4))).sqrt()
    };
    for differences in [1.0, 2.0] {
        let results = run_on("sorm", &v, &[("differences", differences)], &|x, _| g(x)).unwrap();
        assert_near(results.get("curvatures").unwrap()[0], 11.53, 0.05, differences);
        assert_near(results.scalar("pf_breitung").unwrap(), 3.812e-7, 4e-9, differences);
    }
}

#[test]
fn a_smooth_curvature_of_any_size_is_measured_and_a_kink_of_any_size_is_refused() {
    let (along, across) = ("(0.8*x[0] + 0.6*x[1])", "(0.6*x[0] - 0.8*x[1] - 0.1)");
    for differences in [0.0, 1.0, 2.0] {
        let sorm = |g: String| {
            run_on("sorm", &standard(3), &[("differences", differences)], &|x, dg| evaluate(&g, x, dg))
        };
        for k in [1.0, 30.0, 300.0, 3000.0] {
            let results = sorm(format!("3 - {along} + {}*{across}**2 + 0.1*x[2]**2", 0.5 * k));
            let results = results.unwrap_or_else(|error| panic!("{k} {differences}: {error}"));
            assert_near(results.get("curvatures").unwrap()[0], k, 0.01 * k, (k, differences));
        }
        for slope in [0.05, 0.5, 5.0] {
            assert_refused(sorm(format!("3 - {along} + {slope}*max({across}, -{across})")), Singular, "kink");
            assert_refused(sorm(format!("3 - x[0] + {slope}*max(x[1], -x[1])")), Singular, "kink");
        }
    }
}

#[test]
fn few_digits_in_the_values_or_the_gradient_leave_the_probability_as_it_was() {
    for problem in
        problems(&["smooth"]).iter().filter(|problem| problem["variables"].as_array().unwrap().len() < 20)
    {
        let Some(expected) = problem["expected"]["pf_breitung"].as_f64() else { continue };
        let (v, g) = (variables_of(problem), problem["g"].as_str().unwrap());
        let size = evaluate(g, &v.to_physical(&vec![0.0; v.len()]).unwrap(), None);
        for (differences, digits) in [(0.0, 4), (0.0, 6), (0.0, 8), (1.0, 7), (1.0, 9), (2.0, 11)] {
            let results = run_on("sorm", &v, &[("differences", differences)], &|x, mut gradient| {
                let value = evaluate(g, x, gradient.as_deref_mut());
                gradient.into_iter().flatten().for_each(|entry| *entry = printed(*entry, digits));
                if differences > 0.0 { printed(value + size, digits) - size } else { value }
            });
            let what = (&problem["name"], differences, digits);
            let results = results.unwrap_or_else(|error| panic!("{what:?}: {error}"));
            assert_near(results.scalar("pf_breitung").unwrap(), expected, 0.03 * expected, what);
        }
    }
}

#[test]
fn noise_that_hides_the_curvature_is_not_called_a_kink() {
    let outcome = run_on("sorm", &standard(3), &[("tolerance", 0.05)], &|x, mut gradient| {
        let value = evaluate("3 - x[0] + 0.1*x[1]**2", x, gradient.as_deref_mut());
        let phase = 1e9 * x.iter().sum::<f64>();
        gradient
            .into_iter()
            .flatten()
            .zip(1..)
            .for_each(|(entry, k)| *entry += 0.02 * (f64::from(k) * phase).sin());
        value
    });
    assert_refused(outcome, Singular, "noise");
}

#[test]
fn every_copy_of_a_repeated_curvature_is_found() {
    for (copies, bulk) in [([6, 3], 0.05), ([1, 12], 0.12), ([20, 2], 0.0)] {
        let mut curvatures = [vec![0.3; copies[0]], vec![-0.2; copies[1]]].concat();
        let wanted = curvatures.len();
        curvatures.extend((0..190).map(|i| bulk * (f64::from(i) / 94.5 - 1.0)));
        let results = run_on(
            "sorm",
            &standard(curvatures.len() + 1),
            &[("curvatures", wanted as f64)],
            &|u, gradient| {
                let slopes = curvatures.iter().zip(&u[1..]).map(|(k, u)| k * u);
                gradient
                    .into_iter()
                    .flatten()
                    .zip([-1.0].into_iter().chain(slopes.clone()))
                    .for_each(|(out, slope)| *out = slope);
                3.0 - u[0] + 0.5 * slopes.zip(&u[1..]).map(|(slope, u)| slope * u).sum::<f64>()
            },
        );
        let results = results.unwrap();
        println!("{copies:?}: {:?} gradients", results.scalar("gradient_evaluations").unwrap());
        assert_all_near(results.get("curvatures").unwrap(), &curvatures[..wanted], 1e-4, copies);
    }
}

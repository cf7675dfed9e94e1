//! The importance vectors, against closed forms and against differences of β itself.

use crate::support::{assert_all_near, assert_near, beta, solve, standard, variables};

#[test]
fn correlated_normals_match_the_closed_forms() {
    let (sds, rho) = ([3.0, 4.0], 0.5);
    let mut v = variables(&[("normal", &[20.0, sds[0]]), ("normal", &[10.0, sds[1]])]);
    v.correlate(0, 1, rho).unwrap();
    let (results, sd) = (solve(&v, "x[0] - x[1]", &[]), 13_f64.sqrt());
    let eta = [0, 1].map(|i| -10.0 * sds[i] * (sds[i] - rho * sds[1 - i]) / sd.powi(3));
    for (name, expected) in [
        ("alpha", [-1.0 / sd, 12_f64.sqrt() / sd]),
        ("gamma", [-0.6, 0.8]),
        ("delta", [3.0 / sd, -4.0 / sd]),
        ("eta", eta),
    ] {
        assert_all_near(results.get(name).unwrap(), &expected, 1e-8, name);
    }
}

#[test]
fn gamma_is_alpha_for_independent_variables() {
    let results =
        solve(&variables(&[("weibull", &[9.0, 1.0]), ("frechet", &[3.0, 1.0])]), "x[0] - x[1]", &[]);
    assert_all_near(results.get("gamma").unwrap(), results.get("alpha").unwrap(), 1e-14, "gamma");
}

#[test]
fn delta_and_eta_match_differences_of_beta_for_all_twelve_distributions() {
    let names = "normal lognormal uniform beta gamma exponential rayleigh gumbel gumbel_min frechet weibull truncated_normal";
    for threshold in [-2.0, 9.0] {
        let g = format!(
            "{threshold} + x[0]*x[1]/3 + x[2] - x[3] + x[4] - x[5] - x[6] - x[7] + x[8] - x[9] + x[10] - x[11]"
        );
        let nudged = |which: usize, parameter: usize, by: f64| {
            let mut v = standard(0);
            for (i, name) in names.split(' ').enumerate() {
                let mut values = [3.0, 0.8, 1.0, 7.0];
                values[parameter] += if i == which { 0.8 * by } else { 0.0 };
                v.add(name, name, &values[..if i == 3 || i == 11 { 4 } else { 2 }]).unwrap();
            }
            (1..12).for_each(|i| v.correlate(i - 1, i, if i % 3 == 0 { -0.3 } else { 0.45 }).unwrap());
            solve(&v, &g, &[("tolerance", 1e-6)])
        };
        let results = nudged(0, 0, 0.0);
        assert_eq!(beta(&results) < 0.0, threshold < 0.0);
        for (parameter, name) in ["delta", "eta"].into_iter().enumerate() {
            for (i, found) in results.get(name).unwrap().iter().enumerate() {
                let expected =
                    (beta(&nudged(i, parameter, 1e-3)) - beta(&nudged(i, parameter, -1e-3))) / 2e-3;
                assert_near(*found, expected, 2e-5, (threshold, name, i));
            }
        }
    }
}

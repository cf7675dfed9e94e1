//! Numerical routines that have no public name. Their files stand alone, so they are compiled into this test.
#![allow(dead_code)]

#[path = "../src/stochastic/vibration/linear/complex.rs"]
mod complex;
#[path = "../src/stochastic/vibration/linear/exponential.rs"]
mod exponential;
#[path = "../src/mechanics/element/quadrature.rs"]
mod quadrature;

use complex::C;
use exponential::{integral, phi};
use quadrature::{MOST_POINTS, Rule};

#[test]
fn rules_integrate_polynomials_of_their_degree_exactly() {
    for count in 2..=MOST_POINTS {
        for (rule, degree) in [(Rule::Legendre, 2 * count - 1), (Rule::Lobatto, 2 * count - 3)] {
            for power in 0..=degree as i32 {
                let sum: f64 = rule.points(count).iter().map(|(x, w)| w * x.powi(power)).sum();
                assert!((sum * f64::from(power + 1) - 1.0).abs() < 1e-13, "{rule:?} {count} {power}");
            }
        }
    }
}

#[test]
fn the_integral_matches_simpsons_rule_all_around_the_plane() {
    let sizes = [1e-3, 1.4, 1.6, 2.9, 3.1, 9.0, 39.0, 41.0, 90.0];
    for (size, degrees) in sizes.into_iter().flat_map(|size| (0..=36).map(move |k| (size, 5 * k))) {
        let z = C::from_polar(size, f64::from(degrees).to_radians());
        let weight = |i: u32| if i.is_multiple_of(20_000) { 1.0 } else { f64::from(2 + 2 * (i % 2)) };
        let sum: C = (0..=20_000).map(|i| phi::<1>(z * f64::from(i) / 2e4)[0] * weight(i)).sum();
        let expected = sum * z / 6e4 * if z.re > 0.0 { (-z).exp() } else { C::ONE };
        assert!((integral(z) / expected - 1.0).norm() < 1e-11, "{z}");
    }
}

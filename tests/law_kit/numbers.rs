//! Every operation of `Real` on every type of number, against central differences of plain floats.

use crate::base::real::{Dual, Graph, Real, SparseDual};

const OPERATIONS: usize = 21;

fn operation<S: Real>(number: usize, x: S, y: S) -> S {
    let z = x * y;
    match number {
        0 => (x + y) * (x - y),
        1 => x / y,
        2 => (-z + 2.0) * (z - 3.0) * 4.0 / 5.0,
        3 => (-z).abs(),
        4 => x.max(y) * x,
        5 => x.min(y) * y,
        6 => z.recip(),
        7 => z.sqrt(),
        8 => z.exp(),
        9 => z.exp_m1(),
        10 => (x + y).ln(),
        11 => z.ln_1p(),
        12 => z.powi(-3) + z.powi(0),
        13 => x.powf(y),
        // The exponents 1 and 2 have paths of their own.
        14 => x.powf(y / 1.25),
        15 => x.powf(y + 0.75),
        16 => z.sin(),
        17 => z.cos(),
        18 => z.atan(),
        19 => z.tanh(),
        _ => (-z).tanh(),
    }
}

#[test]
fn first_and_second_derivatives_match_central_differences() {
    let (x, y, h) = (0.7, 1.25, 1e-4);
    for number in 0..OPERATIONS {
        let f = |i: f64, j: f64| operation(number, x + i * h, y + j * h);
        let first = [(f(1.0, 0.0) - f(-1.0, 0.0)) / (2.0 * h), (f(0.0, 1.0) - f(0.0, -1.0)) / (2.0 * h)];
        let by_x_twice = (f(1.0, 0.0) - 2.0 * f(0.0, 0.0) + f(-1.0, 0.0)) / (h * h);
        let mixed = (f(1.0, 1.0) - f(1.0, -1.0) - f(-1.0, 1.0) + f(-1.0, -1.0)) / (4.0 * h * h);
        let check = |found: &[f64], expected: &[f64]| {
            let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6 * (1.0 + b.abs()));
            assert!(close, "operation {number}: {found:?} for {expected:?}");
        };
        let sparse = operation(number, SparseDual::<2>::variable(x, 0), SparseDual::variable(y, 1));
        check(&[sparse.value, sparse.slopes[0], sparse.slopes[1]], &[f(0.0, 0.0), first[0], first[1]]);
        let nested = |value: f64, inner: f64, outer: f64| Dual::new(Dual::new(value, inner), outer.into());
        let both = operation(number, nested(x, 0.0, 1.0), nested(y, 1.0, 0.0));
        check(&[both.slope.value, both.value.slope, both.slope.slope], &[first[0], first[1], mixed]);
        // One pass gives the derivatives of a tangent with respect to all inputs.
        let (mut of_value, mut of_slope) = ([0.0; 2], [0.0; 2]);
        Graph::with(2, |graph| {
            let (x, y) = (Dual::new(graph.input(x, 0), 1.0.into()), Dual::new(graph.input(y, 1), 0.0.into()));
            let result = operation(number, x, y);
            graph.write_row(result.value, &mut of_value);
            graph.write_row(result.slope, &mut of_slope);
            Ok(())
        })
        .unwrap();
        check(&of_value, &first);
        check(&of_slope, &[by_x_twice, mixed]);
    }
}

#[test]
fn roots_and_powers_of_zero_have_zero_derivatives() {
    let x = Dual::new(Dual::new(0.0, 1.0), Dual::new(1.0, 0.0));
    for y in [(x * x).sqrt(), x.sqrt(), x.powf(0.5.into())] {
        assert_eq!([y.value.value, y.value.slope, y.slope.value, y.slope.slope], [0.0; 4]);
    }
}

#[test]
fn a_graph_grows_to_hold_a_long_iteration() {
    let mut row = [0.0];
    Graph::with(1, |graph| {
        let x = graph.input(2.0, 0);
        graph.write_row((0..100_000).fold(x, |sum, _| sum + x * x), &mut row);
        Ok(())
    })
    .unwrap();
    assert_eq!(row, [400_001.0]);
}

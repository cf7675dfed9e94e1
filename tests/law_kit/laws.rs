//! Laws that are written as the built-in ones are, and that ask more of the kit than those do.

use super::built_in::BuiltIn;
use super::equation::Equation;
use crate::base::Result;
use crate::base::real::{Dual, Real};
use crate::mechanics::material::interface::Uniaxial;
use crate::mechanics::material::variables::{Variables, variables};

variables! { pub struct Parameters { e as "E", fy, decay = 0.3 } }
variables! {
    pub struct History {
        slip0, slip1, slip2, slip3, slip4, slip5, slip6, slip7, slip8, slip9,
        work0, work1, work2, work3, work4, work5, work6, work7, work8, work9,
        peak0, peak1, peak2, peak3, peak4, peak5, peak6, peak7, peak8, peak9,
    }
}

/// Ten sliders in parallel, each of which weakens with the work that it has dissipated and with its largest slip.
struct Sliders;

impl BuiltIn for Sliders {
    const NAME: &str = "sliders";
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(_: &Parameters<f64>) -> Result<()> {
        Ok(())
    }

    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let mut new = *old;
        let slide = |share: f64, slip: &mut S, work: &mut S, peak: &mut S| {
            let strength = p.fy * share * (-p.decay * *work / p.fy).exp() / (peak.sqrt() * p.decay + 1.0);
            let trial = p.e * (strain - *slip);
            if trial.value().abs() <= strength.value() {
                return trial;
            }
            let stress = strength * trial.value().signum();
            let flow = (trial - stress) / p.e;
            (*slip, *work, *peak) = (*slip + flow, *work + stress * flow, peak.max((*slip + flow).abs()));
            stress
        };
        let stress = slide(0.1, &mut new.slip0, &mut new.work0, &mut new.peak0)
            + slide(0.2, &mut new.slip1, &mut new.work1, &mut new.peak1)
            + slide(0.3, &mut new.slip2, &mut new.work2, &mut new.peak2)
            + slide(0.4, &mut new.slip3, &mut new.work3, &mut new.peak3)
            + slide(0.5, &mut new.slip4, &mut new.work4, &mut new.peak4)
            + slide(0.6, &mut new.slip5, &mut new.work5, &mut new.peak5)
            + slide(0.7, &mut new.slip6, &mut new.work6, &mut new.peak6)
            + slide(0.8, &mut new.slip7, &mut new.work7, &mut new.peak7)
            + slide(0.9, &mut new.slip8, &mut new.work8, &mut new.peak8)
            + slide(1.0, &mut new.slip9, &mut new.work9, &mut new.peak9);
        (stress, new)
    }
}

#[test]
fn a_law_of_thirty_history_variables_has_the_jacobian_of_central_differences() {
    const COLUMNS: usize = 34;
    let kind = const { super::adapter::kind::<Sliders>() };
    assert_eq!((kind.parameters[0].name, kind.results[29].name), ("E", "peak9"));
    assert_eq!(kind.complete(&[2.0, 1.0]).unwrap(), [2.0, 1.0, 0.3]);
    // From the strain, the old history and the parameters to the stress and the new history.
    let step = |inputs: &[f64; COLUMNS]| {
        let mut outputs = [0.0; 31];
        outputs[0] =
            Sliders.respond_alone(&inputs[31..], inputs[0], &inputs[1..], &mut outputs[1..]).unwrap()[0];
        outputs
    };
    let mut inputs = [0.0; COLUMNS];
    inputs[31..].copy_from_slice(&[2.0, 1.0, 0.3]);
    for (count, strain) in [0.93, -0.41, -0.12, 0.57, 1.31, 0.66, -1.07].into_iter().enumerate() {
        inputs[0] = strain;
        // The row of a variable that the step leaves alone is not written.
        let mut jacobian: [f64; 31 * COLUMNS] =
            std::array::from_fn(|k| f64::from(k / COLUMNS == k % COLUMNS));
        let (stress, changed) =
            Sliders.linearise(&inputs[31..], strain, &inputs[1..], &mut jacobian).unwrap();
        assert!(changed != 0 && stress == step(&inputs)[0]);
        // In the first step the largest slips are zero, where their square roots have no derivative.
        for column in (0..COLUMNS).filter(|column| count > 0 || !(21..31).contains(column)) {
            let [up, down] = [1e-6, -1e-6].map(|h| {
                let mut moved = inputs;
                moved[column] += h;
                step(&moved)
            });
            for row in 0..31 {
                let (found, expected) = (jacobian[row * COLUMNS + column], (up[row] - down[row]) / 2e-6);
                assert!(
                    (found - expected).abs() < 1e-7,
                    "step {count}, ({row}, {column}): {found} {expected}"
                );
            }
        }
        assert!(jacobian.iter().all(|entry| entry.is_finite()));
        let outputs = step(&inputs);
        inputs[1..31].copy_from_slice(&outputs[1..]);
    }
}

variables! { pub struct Inputs { a, b } }

/// a z³ = b.
struct CubeRoot;

impl Equation for CubeRoot {
    type Inputs<S: Real> = Inputs<S>;

    fn residual<S: Real>(z: S, inputs: &Inputs<S>) -> S {
        inputs.a * z * z * z - inputs.b
    }
}

#[test]
fn an_inner_equation_has_the_second_derivatives_of_its_closed_form() {
    for (inner, outer) in [(0, 0), (0, 1), (1, 1)] {
        let inputs = Inputs::lifted(&[0.4, 2.3], |value, i| {
            Dual::new(Dual::new(value, f64::from(i == inner)), f64::from(i == outer).into())
        });
        let parts = |z: Dual<Dual>| [z.value.value, z.value.slope, z.slope.value, z.slope.slope];
        let found = parts(CubeRoot::solve(1.0, &inputs));
        let expected = parts((inputs.b / inputs.a).powf((1.0 / 3.0).into()));
        assert!(
            found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-13),
            "{found:?} {expected:?}"
        );
    }
}

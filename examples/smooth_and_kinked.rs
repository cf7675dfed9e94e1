//! The three-storey shear frame of Barbato and Conte (2006), in kN, m and s: the sensitivity of its roof
//! displacement to the yield force jumps along the fy axis with the bilinear law, and not with Menegotto-Pinto.
//!
//! The frame and both laws are the paper's. The loads are this example's: a push to a base shear of 600 kN, and the
//! first swings of a made-up ground pulse in place of El Centro. In time steps Menegotto-Pinto keeps far smaller
//! jumps, where a reversal moves from one step to the next. Later in a motion it can have large ones too: wherever a
//! change of fy makes a small reversal appear, the law starts a new branch.

use fesra::{Model, Part, Result};

const STIFFNESS: f64 = 40_560.0;
const LAWS: [(&str, &[f64]); 2] = [
    ("bilinear", &[STIFFNESS, 734.0, 0.1]),
    ("menegotto_pinto", &[STIFFNESS, 734.0, 0.1, 20.0, 18.5, 0.15, 0.0, 0.0]),
];
const POINTS: usize = 50;

fn frame((law, parameters): (&str, &[f64]), dynamic: bool) -> Result<Model> {
    let (mut model, storey) = (Model::new(1, "")?, Part::material(law, parameters)?);
    model.add_node(&[0.0], 1)?;
    model.add_constraint("fixed", &[0], &[0])?;
    for floor in 1..=3 {
        model.add_node(&[0.0], 1)?;
        model.set_mass(floor, &[28.8])?;
        model.add_element("spring", &[floor - 1, floor], &[0.0], &[&storey], "")?;
    }
    if dynamic {
        let motion = (0..=200)
            .map(|k| f64::from(k) / 100.0)
            .map(|t| 13.0 * (std::f64::consts::PI * t / 2.0).sin().powi(2) * (6.0 * t).sin());
        let ground = model.add_load("path", &[1.0, 0.01].into_iter().chain(motion).collect::<Vec<_>>())?;
        model.add_ground_motion(ground, 0)?;
        // Rayleigh damping of 5% in the first and third modes, at 16.70 and 67.62 rad/s.
        model.add_stage("newmark", 820, &[0.001, 0.5, 0.25, 1.339, 0.001186], "")?;
    } else {
        let push = model.add_load("linear", &[600.0])?;
        (1..=3).try_for_each(|floor| model.add_nodal_load(push, floor, &[floor as f64 / 3.0]))?;
        model.add_stage("load_control", 10, &[0.1], "")?;
    }
    model.add_response("node[3].displacement[0]", &[])?;
    model.add_variable("fy")?;
    Ok(model)
}

/// The change of the roof displacement in mm, for 1% of the nominal yield force.
fn sensitivity(model: &mut Model, fy: f64) -> Result<f64> {
    model.set_parameter("fy", fy)?;
    model.run("ddm")?;
    Ok(model.results()?.get("gradient")?[0] * 7340.0)
}

/// The sensitivity along the axis, and how much of its largest change is left within a billionth of an interval.
fn sweep(model: &mut Model) -> Result<(Vec<(f64, f64)>, f64)> {
    let mut at = |fy: f64| Ok((fy, sensitivity(model, fy)?));
    let curve =
        (0..=POINTS).map(|i| at(505.0 + 550.0 * i as f64 / POINTS as f64)).collect::<Result<Vec<_>>>()?;
    let change = |[a, b]: &[(f64, f64); 2]| (b.1 - a.1).abs();
    let steeper = |a: [(f64, f64); 2], b| if change(&a) >= change(&b) { a } else { b };
    let mut interval = curve.windows(2).map(|pair| [pair[0], pair[1]]).fold([curve[0]; 2], steeper);
    for _ in 0..30 {
        let middle = at(0.5 * (interval[0].0 + interval[1].0))?;
        interval = steeper([interval[0], middle], [middle, interval[1]]);
    }
    Ok((curve, change(&interval)))
}

fn main() -> Result<()> {
    for (title, dynamic) in
        [("pushover", false), ("ground motion, at t = 0.82 s, in the first yielding swing", true)]
    {
        let (bilinear, smooth) =
            (sweep(&mut frame(LAWS[0], dynamic)?)?, sweep(&mut frame(LAWS[1], dynamic)?)?);
        println!("# {title}: mm of roof displacement for 1% of fy\nfy, bilinear, menegotto_pinto");
        for ((fy, kinked), (_, curved)) in bilinear.0.iter().zip(&smooth.0) {
            println!("{fy:.0}, {kinked:.5}, {curved:.5}");
        }
        println!("# jump: bilinear {:.1e}, menegotto_pinto {:.1e}\n", bilinear.1, smooth.1);
    }
    Ok(())
}

#[test]
fn only_the_bilinear_sensitivity_jumps() {
    let jumps = |dynamic| LAWS.map(|law| sweep(&mut frame(law, dynamic).unwrap()).unwrap().1);
    let ([kinked, smooth], [shaken, smoothly_shaken]) = (jumps(false), jumps(true));
    // As a storey yields, its drift gains (V - fy) (1 / b - 1) / K.
    assert!((kinked / (7340.0 * 9.0 / STIFFNESS) - 1.0).abs() < 1e-9 && smooth < 1e-8);
    assert!(smoothly_shaken < 0.1 * shaken, "{shaken} {smoothly_shaken}");
}

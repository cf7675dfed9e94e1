//! Checkpoints and blocks of variables, against the same runs with room for everything.

use fesra::{ErrorKind, Evaluator, Model, Results};
use serde_json::{Value, json};

use crate::case::build;
use crate::common::gap;
use crate::differences::with_parameters;
use crate::generator::{self, Random};
use crate::variables::add_variables;

fn case(seed: u64) -> Value {
    with_parameters(generator::case(seed), &mut Random(!seed))
}

fn within(budget: f64, case: &Value) -> Model {
    let mut case = case.clone();
    case["options"] = json!(format!("{} memory_budget={budget}", case["options"].as_str().unwrap_or("")));
    let mut model = build(&case).unwrap();
    add_variables(&mut model, &case).unwrap();
    model
}

fn run(model: &mut Model, method: &str) -> Results {
    model.run(method).unwrap();
    model.results().unwrap()
}

const SHARED: [&str; 7] =
    ["response", "time", "step", "iterations", "displacement", "velocity", "completed_steps"];

#[test]
fn checkpoints_give_the_bits_of_a_whole_tape() {
    for seed in 0..40 {
        let (case, random) = (case(seed), &mut Random(seed));
        let mut roomy = within(1e9, &case);
        let whole = run(&mut roomy, "adjoint");
        assert_eq!(whole.scalar("repeated_steps").unwrap(), 0.0);
        let weights: Vec<f64> = whole.get("response").unwrap().iter().map(|_| random.within(1.0)).collect();
        for share in [0.5, 1e-9] {
            let mut tight = within(share * whole.scalar("tape_bytes").unwrap(), &case);
            let pieces = run(&mut tight, "adjoint");
            assert!(pieces.scalar("repeated_steps").unwrap() > 0.0, "seed {seed}");
            assert_eq!(tight.adjoint_gradient(&weights), roomy.adjoint_gradient(&weights), "seed {seed}");
            let afterwards = tight.results().unwrap();
            for name in SHARED.into_iter().chain(["gradient"]) {
                assert_eq!(pieces.get(name), whole.get(name), "seed {seed}, {name}");
                assert_eq!(afterwards.get(name), whole.get(name), "seed {seed}, {name}");
            }
        }
    }
}

#[test]
fn blocks_of_variables_give_the_gradients_of_one_run() {
    let mut sizes = std::collections::BTreeSet::new();
    for seed in 0..12 {
        let case = case(seed);
        let whole = run(&mut within(1e9, &case), "ddm");
        assert_eq!(whole.scalar("blocks").unwrap(), 1.0);
        for budget in [1.0, 1e5] {
            let mut tight = within(budget, &case);
            run(&mut tight, "adjoint");
            let blocks = run(&mut tight, "ddm");
            sizes.insert(tight.variable_count().div_ceil(blocks.scalar("blocks").unwrap() as usize));
            for name in SHARED {
                assert_eq!(blocks.get(name), whole.get(name), "seed {seed}, {name}");
            }
            let [found, wanted] = [&blocks, &whole].map(|results| results.get("gradient_history").unwrap());
            assert_eq!(found, wanted, "seed {seed}");
        }
    }
    assert!(sizes.contains(&1) && sizes.len() > 2, "blocks of {sizes:?}");
}

#[test]
fn a_long_run_stays_within_its_budget_and_serves_as_an_evaluator() {
    let oscillator = |budget: f64| {
        let values: Vec<f64> = (0..=2000).map(|k| 3.0 * (0.05 * f64::from(k)).sin()).collect();
        let mut model = Model::new(1, &format!("memory_budget={budget}")).unwrap();
        let ends = [0.0, 0.0].map(|x| model.add_node(&[x], 1).unwrap());
        model.add_constraint("fixed", &[0], &[0]).unwrap();
        model.set_mass(1, &[1.0]).unwrap();
        let steel = fesra::Part::material("bilinear", &[40.0, 2.0, 0.1]).unwrap();
        model.add_element("spring", &ends, &[0.0], &[&steel], "").unwrap();
        let load = model.add_load("path", &[&[1.0, 0.01], &values[..]].concat()).unwrap();
        model.add_ground_motion(load, 0).unwrap();
        model.add_stage("newmark", 2000, &[0.01], "").unwrap();
        model.add_response("node[1].displacement[0]", &[]).unwrap();
        let paths = (1..40).map(|k| format!("load[0].value[{}]", 50 * k)).chain(["fy".into()]);
        let x: Vec<f64> = paths
            .map(|path| model.add_variable(&path).map(|_| 1.1 * model.parameter(&path).unwrap()).unwrap())
            .collect();
        let (mut value, mut gradient) = ([0.0], vec![0.0; x.len()]);
        model.evaluate(&x, &mut value, Some(&mut gradient)).unwrap();
        (gradient, model.results().unwrap())
    };
    let (wanted, whole) = oscillator(1e9);
    let budget = whole.scalar("tape_bytes").unwrap() / 20.0;
    let (found, pieces) = oscillator(budget);
    assert!(gap(&found, &wanted, 0.0) == 0.0 && wanted.iter().any(|&slope| slope != 0.0));
    assert!(pieces.scalar("tape_bytes").unwrap() < 1.05 * budget);
    assert!(pieces.scalar("repeated_steps").unwrap() < 4.0 * 2000.0);
    for share in [0.9, 0.6, 0.3] {
        let (found, pieces) = oscillator(share * whole.scalar("tape_bytes").unwrap());
        assert!(found == wanted && pieces.scalar("repeated_steps").unwrap() <= 2.0 * 2000.0, "{share}");
    }
}

#[test]
fn a_run_in_blocks_that_is_stopped_gives_no_gradients() {
    let mut model = within(1.0, &case(3));
    let mut total = 0;
    let stopped = model.run_with_progress("ddm", |done, all| {
        total = all;
        2 * done < all + 2
    });
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(model.results().unwrap().get("gradient_history").is_err());
    let whole = run(&mut model, "ddm");
    assert_eq!(total as f64, whole.scalar("blocks").unwrap() * whole.scalar("completed_steps").unwrap());
}

#[test]
fn a_budget_that_is_not_positive_is_refused() {
    for text in ["memory_budget=0", "memory_budget=-1", "memory_budget=2GB"] {
        assert!(Model::new(2, text).unwrap_err().to_string().contains("memory_budget"));
    }
}

//! A model as the evaluator of an analysis, and what its runs cost in allocations.

use fesra::{Analysis, ErrorKind, Evaluator, Model, Variables};

use crate::case::{build, list};
use crate::common::{data, gap};
use crate::structures::{ask, chain, material, push, result};
use crate::variables::add_variables;

#[test]
fn form_on_b1_finds_the_index_of_haukaas_and_scott() {
    let mut case = data("benchmarks/b1_steel_frame.json");
    case["record"]["responses"] = serde_json::json!([]);
    let (reliability, mut model, mut variables) =
        (&case["reliability"], build(&case).unwrap(), Variables::new());
    add_variables(&mut model, &case).unwrap();
    model
        .add_response("node[3].displacement[0]", &[-1.0, reliability["threshold"].as_f64().unwrap()])
        .unwrap();
    let (mut means, mut groups) = (Vec::new(), Vec::new());
    for parameter in list(&case, "parameters") {
        let group = list(reliability, "variables")
            .iter()
            .find(|group| list(group, "parameters").contains(&parameter["name"]))
            .unwrap();
        let moved = parameter["moves"]
            .as_object()
            .unwrap()
            .iter()
            .find(|moved| *moved.1 == 1 || *moved.1 == 1.0)
            .unwrap();
        let mean = case.pointer(moved.0).unwrap().as_f64().unwrap();
        let sd = group["std"].as_f64().unwrap_or_else(|| mean * group["cov"].as_f64().unwrap());
        let i = variables
            .add(parameter["name"].as_str().unwrap(), group["distribution"].as_str().unwrap(), &[mean, sd])
            .unwrap();
        for j in (0..i).filter(|&j| groups[j] == group && group["correlation"] != 0.0) {
            variables.correlate(i, j, group["correlation"].as_f64().unwrap()).unwrap();
        }
        means.push(mean);
        groups.push(group);
    }
    let mut form = Analysis::new("form", &variables).unwrap();
    form.run_with(|x, values, gradient| {
        let changes: Vec<f64> = x.iter().zip(&means).map(|(x, mean)| x - mean).collect();
        model.evaluate(&changes, values, gradient)
    })
    .unwrap();
    assert!(
        (form.results().unwrap().scalar("beta").unwrap() - reliability["beta"].as_f64().unwrap()).abs()
            < 1e-4
    );
}

/// A spring whose stretch P / k may not pass a limit. Beyond `strength` it finds no equilibrium.
fn spring_with_limit(strength: f64) -> (Model, Variables) {
    let mut model = chain(&[&material("bilinear", &[100.0, strength, 0.0])], 0.0);
    push(&mut model, "constant", &[10.0], 1, &[1.0]);
    model.add_stage("load_control", 1, &[0.0], "").unwrap();
    model.add_response("node[1].displacement[0]", &[-1.0, 0.3]).unwrap();
    let mut variables = Variables::new();
    for (path, cov) in [("load[0].factor", 0.3), ("E", 0.1), ("response[0].offset", 0.05)] {
        let mean = model.parameter(path).unwrap();
        variables.add(path, "lognormal", &[mean, cov * mean]).and(model.add_variable(path)).unwrap();
    }
    (model, variables)
}

#[test]
fn form_backs_off_from_points_where_the_model_collapses() {
    let [p, k, limit] = [0.3_f64, 0.1, 0.05].map(|cov| (cov * cov).ln_1p());
    let exact = (3.0_f64.ln() + (p - k - limit) / 2.0) / (p + k + limit).sqrt();
    for strength in [1e3, 28.0] {
        let (mut model, variables) = spring_with_limit(strength);
        let mut form = Analysis::new("form", &variables).unwrap();
        form.run(&mut model).unwrap();
        assert!((form.results().unwrap().scalar("beta").unwrap() - exact).abs() < 1e-4);
    }
    let (mut model, mut values) = (spring_with_limit(28.0).0, [7.0]);
    for (x, kind) in
        [([30.0, 100.0, 0.3], ErrorKind::NotConverged), ([10.0, -1.0, 0.3], ErrorKind::InvalidValue)]
    {
        assert_eq!(model.evaluate(&x, &mut values, None).unwrap_err().kind(), kind);
        assert_eq!(values, [7.0]);
    }
    let mut gradient = [0.0; 3];
    model.evaluate(&[20.0, 80.0, 0.3], &mut values, Some(&mut gradient)).unwrap();
    assert!(
        gap(&values, &[0.05], 0.0) < 1e-12 && gap(&gradient, &[-1.0 / 80.0, 20.0 / 6400.0, 1.0], 0.0) < 1e-12
    );
}

#[test]
fn setting_a_parameter_equals_building_with_it() {
    let mut case = data("frames/space_frame_force.json");
    let mut model = build(&case).unwrap();
    for (path, pointer, value) in [
        ("node[5].x", "/nodes/5/0", 5.3),
        ("fy", "/materials/0/fy", 3.3e5),
        ("load[1].value[2]", "/loads/1/values/2", -0.7),
    ] {
        model.set_parameter(path, value).unwrap();
        *case.pointer_mut(pointer).unwrap() = value.into();
        assert_eq!(model.parameter(path), Ok(value));
    }
    assert_eq!(
        result(&mut model.clone(), "response", "response"),
        result(&mut build(&case).unwrap(), "response", "response")
    );
}

#[test]
fn a_repeated_run_allocates_no_more_for_more_steps() {
    let counts = |steps: usize| {
        let mut model = chain(&[&material("bouc_wen", &[4e4, 0.1, 1.0, 15.0, 15.0, 1.0]); 12], 150.0);
        let ground = model.add_load("linear", &[20.0]).unwrap();
        model.add_ground_motion(ground, 0).unwrap();
        model.add_stage("newmark", steps, &[0.02, 0.5, 0.25, 0.7, 0.003], "").unwrap();
        ask(&mut model, &["node[2].displacement[0]"], &["k0", "node[1].mass", "load[0].factor"]);
        ["response", "ddm", "adjoint"].map(|method| {
            model.run(method).unwrap();
            allocation_counter::measure(|| model.run(method).unwrap()).count_total
        })
    };
    assert_eq!(counts(20), counts(200));
}

#[test]
fn variables_that_name_the_models_in_another_order_are_refused() {
    let mut model = fesra::Model::new(1, "").unwrap();
    let ends = [0.0, 1.0].map(|x| model.add_node(&[x], 1).unwrap());
    model.add_constraint("fixed", &ends[..1], &[0]).unwrap();
    let material = fesra::Part::material("elastic", &[50.0]).unwrap();
    (0..2).for_each(|_| _ = model.add_element("truss_1d", &ends, &[1.0], &[&material], "").unwrap());
    let load = model.add_load("constant", &[100.0]).unwrap();
    model.add_nodal_load(load, ends[1], &[1.0]).unwrap();
    model.add_stage("load_control", 1, &[0.0], "").unwrap();
    model.add_response("node[1].displacement[0]", &[-1.0, 1.5]).unwrap();
    for path in ["element[0].E", "element[1].E", "load[0].factor"] {
        model.add_variable(path).unwrap();
    }
    for (names, is_in_order) in [
        (["element[0].E", "element[1].E", "load[0].factor"], true),
        (["element[1].E", "element[2].E", "load[1].factor"], true),
        (["E", "other", "factor"], true),
        (["one", "other", "E"], true),
        (["element[1].E", "element[0].E", "load[0].factor"], false),
        (["element[2].E", "element[1].E", "load[1].factor"], false),
        (["load[0].factor", "one", "other"], false),
        (["factor", "one", "E"], false),
    ] {
        let mut variables = fesra::Variables::new();
        for (name, mean) in names.into_iter().zip([50.0, 50.0, 110.0]) {
            variables.add(name, "lognormal", &[mean, 0.1 * mean]).unwrap();
        }
        match fesra::Analysis::new("form", &variables).unwrap().run(&mut model) {
            Ok(()) => assert!(is_in_order, "{names:?}"),
            Err(error) => assert!(!is_in_order && error.to_string().contains("same order"), "{error}"),
        }
    }
}

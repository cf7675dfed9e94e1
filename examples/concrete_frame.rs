//! FORM on the two-bay, two-storey concrete frame of Haukaas and Scott (2006, section 10.2), in kN and m: ten
//! force-based members and 142 random variables, among them each member's depth, width and cover.
//!
//! The loads, the height, the steel, the mean cover, all scatter and the limit state are from the paper's text.
//! The bays, the first storey's height, the sections and the concrete are only in its figures, so they are chosen
//! here, and the paper's β = 2.76 is not claimed.

use fesra::{Analysis, Model, Part, Result, Results, Variables};

const LINES: [f64; 3] = [0.0, 7.3, 14.6];
const LEVELS: [f64; 3] = [0.0, 4.6, 8.3];
/// The nodes of each member, numbered along each level from the left: six columns, then four girders.
const MEMBERS: [[usize; 2]; 10] =
    [[0, 3], [3, 6], [1, 4], [4, 7], [2, 5], [5, 8], [3, 4], [4, 5], [6, 7], [7, 8]];
/// fc, eps_c, fcu and eps_cu. The cover spalls, so its fcu is no variable.
const CONFINED: [f64; 4] = [36e3, 0.005, 33e3, 0.02];
const UNCONFINED: [f64; 4] = [28e3, 0.002, 0.0, 0.006];

/// A model and its random variables, kept in step.
struct Study {
    model: Model,
    variables: Variables,
    /// Variables in one group are correlated by 0.6.
    groups: Vec<Option<&'static str>>,
}

impl Study {
    fn vary(
        &mut self,
        path: &str,
        distribution: &str,
        sd: impl Fn(f64) -> f64,
        group: Option<&'static str>,
    ) -> Result<()> {
        let mean = self.model.parameter(path)?;
        let index = self.variables.add(path, distribution, &[mean, sd(mean)])?;
        for (other, _) in
            self.groups.iter().enumerate().filter(|(_, other)| group.is_some() && **other == group)
        {
            self.variables.correlate(index, other, 0.6)?;
        }
        self.groups.push(group);
        self.model.add_variable(path).map(drop)
    }

    fn add_member(&mut self, nodes: [usize; 2], is_column: bool) -> Result<()> {
        let concrete = |values: [f64; 4]| Part::material("kent_scott_park", &values);
        let (core, cover) = (concrete(if is_column { CONFINED } else { UNCONFINED })?, concrete(UNCONFINED)?);
        let steel = Part::material("bilinear", &[2e8, 420e3, 0.05])?;
        let shape = if is_column { [0.7, 0.6, 0.075, 1e-3] } else { [0.7, 0.5, 0.075, 1e-3] };
        let section = Part::section("rc_rectangle_2d", &shape, &[&core, &cover, &steel], "n_bars=3")?;
        let member = self.model.add_element("force_beam_2d", &nodes, &[], &[&section], "points=4")?;
        let mut vary = |name: &str, distribution, cov: f64, group| {
            self.vary(&format!("element[{member}].{name}"), distribution, |mean| cov * mean, group)
        };
        for (name, cov) in [("h", 0.05), ("shape.b", 0.05), ("cover", 0.1), ("bar_area", 0.02)] {
            vary(name, "normal", cov, None)?;
        }
        for (name, cov) in [("E", 0.05), ("fy", 0.1), ("material.b", 0.1)] {
            vary(name, "lognormal", cov, Some(name))?;
        }
        // A girder is unconfined throughout, and a path with no material moves its core and cover together.
        let (core, cover) =
            if is_column { (&["fc", "eps_c", "fcu", "eps_cu"][..], "material[1].") } else { (&[][..], "") };
        let unconfined = ["fc", "eps_c", "eps_cu"].map(|name| (cover, name));
        for (material, name) in core.iter().map(|&name| ("material[0].", name)).chain(unconfined) {
            vary(
                &format!("{material}{name}"),
                "lognormal",
                0.1,
                Some(if name.starts_with("fc") { "strength" } else { "strain" }),
            )?;
        }
        Ok(())
    }
}

fn study() -> Result<Study> {
    let mut study = Study { model: Model::new(2, "")?, variables: Variables::new(), groups: Vec::new() };
    for (level, y) in LEVELS.into_iter().enumerate() {
        for x in LINES {
            let node = study.model.add_node(&[x, y], 3)?;
            study.vary(&format!("node[{node}].x"), "normal", |_| 0.01 + 0.005 * level as f64, None)?;
            study.vary(&format!("node[{node}].y"), "normal", |_| 0.01, None)?;
        }
    }
    MEMBERS.into_iter().enumerate().try_for_each(|(member, nodes)| study.add_member(nodes, member < 6))?;
    let model = &mut study.model;
    model.add_constraint("fixed", &[0, 1, 2], &[0, 1, 2])?;
    let (gravity, lateral) = (model.add_load("constant", &[])?, model.add_load("linear", &[])?);
    for (node, weight) in (3..).zip([850.0, 1700.0, 850.0, 430.0, 850.0, 430.0]) {
        model.add_nodal_load(gravity, node, &[0.0, -weight, 0.0])?;
    }
    model.add_nodal_load(lateral, 3, &[450.0, 0.0, 0.0])?;
    model.add_nodal_load(lateral, 6, &[900.0, 0.0, 0.0])?;
    model.add_stage("load_control", 1, &[0.0], "")?;
    model.add_stage("load_control", 50, &[0.02], "")?;
    // g = 2% of the height - the roof's displacement.
    model.add_response("node[6].displacement[0]", &[-1.0, 0.02 * LEVELS[2]])?;
    Ok(study)
}

fn form(study: &mut Study) -> Result<Results> {
    let mut form = Analysis::new("form", &study.variables)?;
    form.run(&mut study.model)?;
    form.results()
}

fn main() -> Result<()> {
    let mut study = study()?;
    let results = form(&mut study)?;
    println!("beta = {:.4}\npf = {:.3e}", results.scalar("beta")?, results.scalar("pf")?);
    println!(
        "analyses = {}\n\nThe 25 most important of {} variables, by gamma:",
        results.scalar("evaluations")?,
        study.variables.len()
    );
    let mut ranking: Vec<(usize, &f64)> = results.get("gamma")?.iter().enumerate().collect();
    ranking.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    for (variable, gamma) in ranking.into_iter().take(25) {
        println!("{:<32}{gamma:>8.4}", study.variables.name(variable)?);
    }
    Ok(())
}

#[test]
fn the_design_point_is_on_the_surface_and_its_gradient_matches_differences() {
    use fesra::Evaluator;
    let mut study = study().unwrap();
    let (results, mut g) = (form(&mut study).unwrap(), [1.0]);
    let point = results.get("design_point").unwrap();
    study.model.evaluate(point, &mut g, None).unwrap();
    assert!(point.len() == 142 && results.scalar("beta").unwrap() > 1.0 && g[0].abs() < 1e-4);
    let mut check = Analysis::new("gradient_check", &study.variables).unwrap();
    check.set("point", point).and(check.set("step", &[1e-4])).and(check.run(&mut study.model)).unwrap();
    let found = check.results().unwrap();
    assert!(
        found.get("verdict").unwrap().iter().all(|&verdict| verdict == 0.0),
        "{:?}",
        found.text("summary")
    );
}

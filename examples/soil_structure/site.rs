//! A two-storey, two-bay concrete frame on three footings and four layers of clay, in kN and m.
//!
//! The materials and the lateral loads are those of Barbato (2007, section 10.6.2). The geometry, the mesh, the
//! sections, the weights and the clay's bulk modulus and peak strain are chosen here.

use fesra::{Model, Part, Result};

/// The path, the mean and the coefficient of variation of the frame's variables. Material 0 is the core.
pub const FRAME: [(&str, f64, f64); 10] = [
    ("material[0].fc", 34.49e3, 0.2),
    ("material[0].eps_c", 0.004, 0.2),
    ("material[0].fcu", 20.69e3, 0.2),
    ("material[0].eps_cu", 0.014, 0.2),
    ("material[1].fc", 27.59e3, 0.2),
    ("material[1].eps_c", 0.002, 0.2),
    ("material[1].eps_cu", 0.008, 0.2),
    ("fy", 248.2e3, 0.106),
    ("material[2].E", 200e6, 0.033),
    ("H_kin", 1612.9e3, 0.2),
];
/// The mean shear strength and shear modulus of each layer, from the top.
pub const LAYERS: [[f64; 2]; 4] = [[33.0, 54450.0], [50.0, 77600.0], [75.0, 121000.0], [100.0, 150000.0]];
pub const SHEAR: f64 = 750.0;
pub const STEPS: usize = 50;

/// The mesh lines of the right half, and the depths of the rows. Each layer has two rows.
const HALF: [f64; 13] = [0.0, 1.2, 2.35, 3.5, 4.65, 5.8, 7.0, 8.2, 9.5, 11.5, 14.0, 17.0, 21.0];
const DEPTHS: [f64; 9] = [0.0, 0.6, 1.2, 2.2, 3.2, 4.7, 6.2, 8.2, 10.2];
const LINES: usize = 2 * HALF.len() - 1;
/// The lines under the columns. A footing is the top row's cell on either side of one.
const COLUMNS: [usize; 3] = [6, 12, 18];
const STOREY: f64 = 3.6;
const THICKNESS: f64 = 4.0;

fn x(line: usize) -> f64 {
    let middle = HALF.len() - 1;
    HALF[line.abs_diff(middle)] * if line < middle { -1.0 } else { 1.0 }
}

/// Adds the ground, whose nodes are numbered row by row, and returns the elements of each layer.
fn ground(model: &mut Model, surfaces: usize, gravity: usize) -> Result<[Vec<usize>; 4]> {
    for (row, depth) in DEPTHS.into_iter().enumerate() {
        let nodes: Vec<_> =
            (0..LINES).map(|line| model.add_node(&[x(line), -depth], 2)).collect::<Result<_>>()?;
        if row + 1 == DEPTHS.len() {
            model.add_constraint("fixed", &nodes, &[0, 1])?;
        } else {
            model.add_constraint("equal_dof", &[nodes[0], nodes[LINES - 1]], &[0, 1])?;
        }
    }
    let (mut layers, footing) =
        (<[Vec<usize>; 4]>::default(), Part::material("elastic_plane_strain", &[20e6, 0.2])?);
    for row in 0..DEPTHS.len() - 1 {
        let [strength, g] = LAYERS[row / 2];
        let clay =
            Part::material("multi_yield_clay_plane_strain", &[g, 3.0 * g, strength, 0.1, surfaces as f64])?;
        for line in 0..LINES - 1 {
            let is_footing = row == 0 && COLUMNS.iter().any(|column| (line..=line + 1).contains(column));
            let (top, law) = (row * LINES + line, if is_footing { &footing } else { &clay });
            let nodes = [top + LINES, top + LINES + 1, top + 1, top];
            let element = model.add_element("quad_2d", &nodes, &[THICKNESS], &[law], "")?;
            model.add_element_load(gravity, element, &[0.0, -18.0])?;
            layers[row / 2].extend((!is_footing).then_some(element));
        }
    }
    Ok(layers)
}

/// Joins two nodes by four elements, and returns those.
fn member(model: &mut Model, ends: [(usize, [f64; 2]); 2], section: &Part) -> Result<Vec<usize>> {
    let [(first, from), (last, to)] = ends;
    let mut nodes = vec![first];
    for share in [0.25, 0.5, 0.75] {
        nodes.push(model.add_node(&[0, 1].map(|i| from[i] + share * (to[i] - from[i])), 3)?);
    }
    nodes.push(last);
    nodes
        .windows(2)
        .map(|pair| model.add_element("displacement_beam_2d", pair, &[], &[section], ""))
        .collect()
}

/// Adds the frame, and returns the top of its middle column.
fn frame(model: &mut Model, [gravity, lateral]: [usize; 2]) -> Result<usize> {
    let means = FRAME.map(|variable| variable.1);
    let core = Part::material("kent_scott_park", &means[..4])?;
    let cover = Part::material("kent_scott_park", &[means[4], means[5], 0.0, means[6]])?;
    let steel = Part::material("j2", &[means[8], means[7], 0.0, means[9]])?;
    let section = |shape: [f64; 4]| Part::section("rc_rectangle_2d", &shape, &[&core, &cover, &steel], "");
    let (column, beam) = (section([0.5, 0.5, 0.05, 1.9e-3])?, section([0.55, 0.4, 0.05, 1.6e-3])?);
    let mut below = Vec::new();
    for line in COLUMNS {
        below.push((model.add_node(&[x(line), 0.0], 3)?, [x(line), 0.0]));
        model.add_constraint("rigid_link", &[below[below.len() - 1].0, line - 1, line, line + 1], &[0, 1])?;
    }
    for floor in [1.0, 2.0] {
        let places = COLUMNS.map(|line| [x(line), floor * STOREY]);
        let above: Vec<_> =
            places.into_iter().map(|at| Ok((model.add_node(&at, 3)?, at))).collect::<Result<_>>()?;
        for i in 0..COLUMNS.len() {
            member(model, [below[i], above[i]], &column)?;
            model.add_nodal_load(lateral, above[i].0, &[floor / 9.0, 0.0, 0.0])?;
        }
        for pair in above.windows(2) {
            for element in member(model, [pair[0], pair[1]], &beam)? {
                model.add_element_load(gravity, element, &[0.0, -25.0])?;
            }
        }
        below = above;
    }
    Ok(below[1].0)
}

/// The model, whose response is the roof displacement in mm at each lateral step. Its variables are those of
/// [`FRAME`], and then each layer's two. The paths of each come with it.
pub fn site(surfaces: usize) -> Result<(Model, Vec<Vec<String>>)> {
    let mut model = Model::new(2, "")?;
    // Gravity rises until t = 1 and then stays. The lateral load rises from there.
    let loads = [
        model.add_load("path", &[1.0, 1.0, 0.0, 1.0, 1.0])?,
        model.add_load("path", &[SHEAR, 1.0, 0.0, 0.0, 1.0])?,
    ];
    let layers = ground(&mut model, surfaces, loads[0])?;
    let roof = frame(&mut model, loads)?;
    model.add_stage("load_control", 10, &[0.1], "")?;
    model.add_stage("load_control", STEPS, &[1.0 / STEPS as f64], "")?;
    model.add_response(&format!("node[{roof}].displacement[0]"), &[1000.0])?;
    model.set_recorded_steps(&(11..=10 + STEPS).collect::<Vec<_>>())?;
    let of_layer =
        |elements: &[usize], name| elements.iter().map(|e| format!("element[{e}].{name}")).collect();
    let paths: Vec<Vec<String>> = (FRAME.iter().map(|variable| vec![variable.0.into()]))
        .chain(layers.iter().flat_map(|elements| [of_layer(elements, "tau_max"), of_layer(elements, "G")]))
        .collect();
    for paths in &paths {
        let variable = model.add_variable(&paths[0])?;
        paths[1..].iter().try_for_each(|path| model.seed(variable, path, 1.0))?;
    }
    Ok((model, paths))
}

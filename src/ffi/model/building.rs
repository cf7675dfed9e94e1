//! Adding a model's structure, loads, stages and responses.

use std::ffi::c_char;

use super::{adding, changing, fesra_model};
use crate::ffi::arguments::{array, optional_text, text};
use crate::ffi::part::{fesra_part, parts_of};
use crate::ffi::status::fesra_status;

/// Adds a node with `dofs` DOFs: 3 in a plane frame (ux, uy, rz), 6 in a space frame.
/// @param[out] node  Optional: its number.
/// @return FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_node(
    model: *mut fesra_model,
    coordinates: *const f64,
    count: usize,
    dofs: usize,
    node: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { adding(model, node, |model| model.add_node(array(coordinates, count, "coordinates")?, dofs)) }
}

/// Sets the mass of each DOF of a node. The elements' own mass comes on top.
/// @return FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_set_mass(
    model: *mut fesra_model,
    node: usize,
    mass: *const f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.set_mass(node, array(mass, count, "mass")?)) }
}

/// Adds a linear viscous damper between two nodes. Its parameter is "dashpot[i].coefficient".
/// @param[in]  direction  The cosines of its axis: a weight for each of the nodes' first `count` DOFs.
/// @param[out] dashpot    Optional: its number.
/// @return FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_dashpot(
    model: *mut fesra_model,
    nodes: *const usize,
    node_count: usize,
    coefficient: f64,
    direction: *const f64,
    count: usize,
    dashpot: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        adding(model, dashpot, |model| {
            let nodes = array(nodes, node_count, "nodes")?;
            model.add_dashpot(nodes, coefficient, array(direction, count, "direction")?)
        })
    }
}

/// Leaves an element's stiffness out of Rayleigh damping, as suits an isolator or a hysteretic connector.
/// @return FESRA_OUT_OF_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_exclude_from_damping(
    model: *mut fesra_model,
    element: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.exclude_from_damping(element)) }
}

/// Makes these DOFs of the nodes "fixed", or has them follow the first node by "equal_dof". A "rigid_diaphragm"
/// takes no DOFs: ux, uy and rz follow the first node as a rigid floor.
/// @return FESRA_UNKNOWN_NAME, FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE, or FESRA_INVALID_VALUE for a contradiction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_constraint(
    model: *mut fesra_model,
    kind: *const c_char,
    nodes: *const usize,
    node_count: usize,
    dofs: *const usize,
    dof_count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(model, |model| {
            model.add_constraint(
                text(kind, "kind")?,
                array(nodes, node_count, "nodes")?,
                array(dofs, dof_count, "dofs")?,
            )
        })
    }
}

/// Adds an element as fesra_element_new makes it, on the first DOFs of its nodes.
/// @param[in]  parameters  Those after the nodes' coordinates. A spring has one: the DOF that it acts on.
/// @param[in]  parts       Copied. They must have no gradients.
/// @param[in]  options     Optional.
/// @param[out] element     Optional: its number.
/// @return FESRA_OUT_OF_RANGE, or as fesra_element_new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_element(
    model: *mut fesra_model,
    kind: *const c_char,
    nodes: *const usize,
    node_count: usize,
    parameters: *const f64,
    count: usize,
    parts: *const *mut fesra_part,
    part_count: usize,
    options: *const c_char,
    element: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        adding(model, element, |model| {
            let (nodes, parts) = (array(nodes, node_count, "nodes")?, parts_of(parts, part_count, "parts")?);
            model.add_element(
                text(kind, "kind")?,
                nodes,
                array(parameters, count, "parameters")?,
                &parts,
                optional_text(options, "options")?,
            )
        })
    }
}

/// Adds a load that is a factor times a series in time t: "constant", "linear" (t itself), or "path", whose
/// parameters are the factor, a time step dt and the values at t = 0, dt, 2 dt and so on.
/// @param[out] load  Optional: its number.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_load(
    model: *mut fesra_model,
    series: *const c_char,
    parameters: *const f64,
    count: usize,
    load: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        adding(model, load, |model| {
            model.add_load(text(series, "series")?, array(parameters, count, "parameters")?)
        })
    }
}

/// Adds to what a load scales a force for each DOF of a node.
/// @return FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_nodal_load(
    model: *mut fesra_model,
    load: usize,
    node: usize,
    force: *const f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.add_nodal_load(load, node, array(force, count, "force")?)) }
}

/// Adds to what a load scales a beam's uniform load, as fesra_part_set_load takes it.
/// @return FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_element_load(
    model: *mut fesra_model,
    load: usize,
    element: usize,
    w: *const f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.add_element_load(load, element, array(w, count, "w")?)) }
}

/// Makes a load the acceleration of the ground along this DOF. Motions are relative to the ground.
/// @return FESRA_OUT_OF_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_ground_motion(
    model: *mut fesra_model,
    load: usize,
    dof: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.add_ground_motion(load, dof)) }
}

/// Adds a stage of "load_control" (dt), "displacement_control" (du), "newmark" (dt and, with defaults, gamma,
/// beta, rayleigh_mass and rayleigh_stiffness) or "hht" (dt, alpha and the last two of those).
/// @param[in]  options  Such as "node=2 dof=0", which displacement control needs. Optional otherwise.
/// @param[out] stage    Optional: its number.
/// @return FESRA_UNKNOWN_NAME, FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_stage(
    model: *mut fesra_model,
    kind: *const c_char,
    steps: usize,
    parameters: *const f64,
    count: usize,
    options: *const c_char,
    stage: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        adding(model, stage, |model| {
            model.add_stage(
                text(kind, "kind")?,
                steps,
                array(parameters, count, "parameters")?,
                optional_text(options, "options")?,
            )
        })
    }
}

/// Adds a response such as "node[3].displacement[0]", "load_factor" or "element[2].section[0].fibre[5].stress".
/// @param[in]  parameters  None, or a scale and an offset: -1 and a limit make it a limit-state function.
/// @param[out] response    Optional: its number.
/// @return FESRA_UNKNOWN_NAME, FESRA_OUT_OF_RANGE, FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_add_response(
    model: *mut fesra_model,
    path: *const c_char,
    parameters: *const f64,
    count: usize,
    response: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        adding(model, response, |model| {
            model.add_response(text(path, "path")?, array(parameters, count, "parameters")?)
        })
    }
}

/// Chooses the steps to record, counted from 1 through all stages and rising. None, as at first, stands for all.
/// @return FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_model_set_recorded_steps(
    model: *mut fesra_model,
    steps: *const usize,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(model, |model| model.set_recorded_steps(array(steps, count, "steps")?)) }
}

//! The kinds of element, and their constructors.

use std::sync::Arc;

use super::formulation::{Fields, Formulation};
use super::kinematics::{Bar, Geometry, PlaneBeam, SlippingBeam, SpaceBeam};
use super::member::{Member, Plan};
use super::quadrature::{MOST_POINTS, Rule};
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Error, Field, Kind, Result};
use crate::mechanics::part::body::Body;
use crate::mechanics::section::Section;

/// A new element, and for each integration point which of the given parts it took.
type Built = (Box<dyn Body>, Vec<usize>);

type Builder = fn(Plan) -> Result<Box<dyn Body>>;

#[derive(Clone, Copy)]
enum Sort {
    Bar,
    Displacement,
    Force,
    Mixed,
    Composite,
    CompositeMixed,
}

struct Entry {
    kind: Kind,
    sort: Sort,
    build: Builder,
}

/// The fields with these names, and then the mass per length.
macro_rules! with_mass {
    ($($name:literal),*) => { &[$(Field::plain($name),)* Field::number("mass", 0.0)] };
}

const PLANE: &[Field] = with_mass!["node[0].x", "node[0].y", "node[1].x", "node[1].y"];
const SPACE: &[Field] = with_mass![
    "node[0].x",
    "node[0].y",
    "node[0].z",
    "node[1].x",
    "node[1].y",
    "node[1].z",
    "xz[0]",
    "xz[1]",
    "xz[2]"
];
const LINEAR: Field = Field::text("geometry", "linear");

const fn entry(name: &'static str, sort: Sort, parameters: &'static [Field], build: Builder) -> Entry {
    const DISPLACEMENT: &[Field] = &[Field::text("rule", "legendre"), Field::number("points", 4.0), LINEAR];
    const FORCE: &[Field] = &[Field::text("rule", "lobatto"), Field::number("points", 5.0), LINEAR];
    const MIXED: &[Field] = &[FORCE[0], FORCE[1], LINEAR, Field::number("degree", 2.0)];
    let results = crate::mechanics::section::results(matches!(sort, Sort::Composite | Sort::CompositeMixed));
    let options = match sort {
        Sort::Bar => &[],
        Sort::Displacement => DISPLACEMENT,
        Sort::Force | Sort::Composite => FORCE,
        Sort::Mixed | Sort::CompositeMixed => MIXED,
    };
    Entry { kind: Kind { name, parameters, options, results }, sort, build }
}

const KINDS: &[Entry] = &[
    entry("spring", Sort::Bar, &[], Member::<Bar, 2, 1>::build),
    entry("truss_1d", Sort::Bar, with_mass!["node[0].x", "node[1].x", "area"], Member::<Bar, 2, 1>::build),
    entry(
        "truss_2d",
        Sort::Bar,
        with_mass!["node[0].x", "node[0].y", "node[1].x", "node[1].y", "area"],
        Member::<Bar, 4, 1>::build,
    ),
    entry(
        "truss_3d",
        Sort::Bar,
        with_mass!["node[0].x", "node[0].y", "node[0].z", "node[1].x", "node[1].y", "node[1].z", "area"],
        Member::<Bar, 6, 1>::build,
    ),
    entry("displacement_beam_2d", Sort::Displacement, PLANE, Member::<PlaneBeam, 6, 3>::build),
    entry("displacement_beam_3d", Sort::Displacement, SPACE, Member::<SpaceBeam, 12, 6>::build),
    entry("force_beam_2d", Sort::Force, PLANE, Member::<PlaneBeam, 6, 3>::build),
    entry("force_beam_3d", Sort::Force, SPACE, Member::<SpaceBeam, 12, 6>::build),
    entry("mixed_beam_2d", Sort::Mixed, PLANE, Member::<PlaneBeam, 6, 3>::build),
    entry("mixed_beam_3d", Sort::Mixed, SPACE, Member::<SpaceBeam, 12, 6>::build),
    entry("composite_beam_2d", Sort::Composite, PLANE, Member::<SlippingBeam, 8, 5>::build),
    entry("composite_mixed_beam_2d", Sort::CompositeMixed, PLANE, Member::<SlippingBeam, 8, 5>::build),
];

pub(crate) fn kinds() -> Vec<Kind> {
    KINDS.iter().map(|entry| entry.kind).chain([super::solid::QUAD]).collect()
}

pub(crate) fn build(name: &str, parameters: &[f64], parts: &[&Arc<Section>], options: &str) -> Result<Built> {
    let Some(entry) = KINDS.iter().find(|entry| entry.kind.name == name) else {
        return Err(Error::unknown("element", name, kinds().iter().map(|kind| kind.name)));
    };
    let build = || {
        let (options, own) = (Options::parse(&entry.kind, options)?, entry.kind.complete(parameters)?);
        match entry.sort {
            Sort::Bar => bar(entry, own, parts),
            _ => beam(entry, own, parts, &options),
        }
    };
    build().map_err(|error| error.within(format!("element \"{name}\"")))
}

fn bar(entry: &Entry, mut own: Vec<f64>, parts: &[&Arc<Section>]) -> Result<Built> {
    let &[material] = parts else {
        fail!(WrongSize, "{} parts were given; it takes one material", parts.len());
    };
    if !material.is_material() {
        fail!(InvalidValue, "it was given a \"{}\" section; it takes a material", material.kind());
    }
    let coordinates = own.len().saturating_sub(2);
    let section = if own.is_empty() { material.clone() } else { material.bar(own.remove(coordinates))? };
    let (kind, names) = (entry.kind.name, &entry.kind.parameters[..coordinates]);
    let plan = Plan {
        kind,
        geometry: Geometry::Linear,
        formulation: Formulation { fields: Fields::Displacement, points: vec![(0.5, 1.0)] },
        names,
        own,
        sections: vec![section],
    };
    Ok(((entry.build)(plan)?, vec![0]))
}

fn beam(entry: &Entry, own: Vec<f64>, parts: &[&Arc<Section>], options: &Options) -> Result<Built> {
    let spatial = own.len() == SPACE.len();
    let geometries = [
        ("linear", Geometry::Linear),
        ("p_delta", Geometry::PDelta),
        ("corotational", Geometry::Corotational),
    ];
    let geometry = options.choice("geometry", &geometries[..if spatial { 2 } else { 3 }])?;
    let rule = options.choice("rule", &[("legendre", Rule::Legendre), ("lobatto", Rule::Lobatto)])?;
    let slips = matches!(entry.sort, Sort::Composite | Sort::CompositeMixed);
    let points = options.whole("points", 2 + usize::from(slips), MOST_POINTS)?;
    let fields = match entry.sort {
        // More coefficients than points would leave some with no stiffness.
        Sort::Mixed | Sort::CompositeMixed => {
            Fields::Mixed(options.whole("degree", 1, points - 1 - usize::from(slips))?)
        }
        Sort::Force => Fields::Force,
        _ => Fields::Displacement,
    };
    if parts.len() != 1 && parts.len() != points {
        fail!(
            WrongSize,
            "{} sections were given; it takes one, or one for each of its {points} points",
            parts.len()
        );
    }
    let (order, wanted) = match (slips, spatial) {
        (true, _) => (4, "composite_2d sections"),
        (_, true) => (4, "sections whose kind ends in _3d"),
        _ => (2, "sections whose kind ends in _2d, other than composite_2d"),
    };
    if let Some(i) = parts.iter().position(|part| (part.order(), part.slips()) != (order, slips)) {
        fail!(InvalidValue, "part {i} is a \"{}\"; it takes {wanted}", parts[i].kind());
    }
    let taken: Vec<usize> = (0..points).map(|point| point % parts.len()).collect();
    let plan = Plan {
        kind: entry.kind.name,
        geometry,
        formulation: Formulation { fields, points: rule.points(points) },
        names: &entry.kind.parameters[..own.len() - 1],
        own,
        sections: taken.iter().map(|&i| parts[i].clone()).collect(),
    };
    Ok(((entry.build)(plan)?, taken))
}

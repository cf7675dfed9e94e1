//! The kinds of element, and their constructors.

use std::sync::Arc;

use super::definition::MemberDefinition;
use super::formulation::{Fields, Formulation};
use super::kinematics::{Bar, Geometry, PlaneBeam, SlippingBeam, SpaceBeam};
use super::member::Member;
use super::quadrature::{MOST_POINTS, Rule};
use super::solid;
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, kind};
use crate::mechanics::material::continuum::Continuum;
use crate::mechanics::part::body::Body;
use crate::mechanics::section::{self, Resultant, Section};

/// A new element, and for each integration point which of the given parts it took.
type Built = (Box<dyn Body>, Vec<usize>);

/// The nodes that an element joins. Its deformation is the DOFs of one node after another.
#[derive(Clone, Copy)]
pub(crate) struct Nodes {
    pub count: usize,
    /// The coordinates of each, which are its first parameters. With none, it has no geometry and fits any model.
    pub dimensions: usize,
    /// The DOFs that it uses at each.
    pub dofs: usize,
}

pub(crate) struct Entry {
    pub kind: Kind,
    pub nodes: Nodes,
    pub builder: Builder,
}

type SolidBuilder = fn(&[f64], Arc<dyn Continuum>, &str) -> Result<Box<dyn Body>>;

/// What makes an element, from its parameters, what it is made of, and its options.
pub(crate) enum Builder {
    /// Of sections, or of a material point.
    Member(MemberBuilder),
    /// Of a continuum law.
    Solid(SolidBuilder),
}

pub(crate) struct MemberBuilder {
    interpolation: Interpolation,
    shape: MemberShape,
}

/// What is interpolated along a member.
#[derive(Clone, Copy)]
enum Interpolation {
    Bar,
    Displacement,
    Force,
    Mixed,
}

/// What members with the same kinematics share.
struct MemberShape {
    nodes: Nodes,
    /// The components of their sections, without shear.
    resultants: &'static [Resultant],
    make: fn(MemberDefinition) -> Result<Box<dyn Body>>,
}

/// The shape of members with two nodes, each with this many coordinates and DOFs.
macro_rules! shape {
    ($kinematics:ty, dimensions: $dimensions:literal, dofs: $dofs:literal, basic: $basic:literal, $resultants:expr) => {
        MemberShape {
            nodes: Nodes { count: 2, dimensions: $dimensions, dofs: $dofs },
            resultants: $resultants,
            make: Member::<$kinematics, { 2 * $dofs }, $basic, { $resultants.len() }>::build,
        }
    };
}

const SPRING: MemberShape = shape!(Bar, dimensions: 0, dofs: 1, basic: 1, Resultant::BAR);
const BAR_1D: MemberShape = shape!(Bar, dimensions: 1, dofs: 1, basic: 1, Resultant::BAR);
const BAR_2D: MemberShape = shape!(Bar, dimensions: 2, dofs: 2, basic: 1, Resultant::BAR);
const BAR_3D: MemberShape = shape!(Bar, dimensions: 3, dofs: 3, basic: 1, Resultant::BAR);
const BEAM_2D: MemberShape = shape!(PlaneBeam, dimensions: 2, dofs: 3, basic: 3, Resultant::PLANE);
const BEAM_3D: MemberShape = shape!(SpaceBeam, dimensions: 3, dofs: 6, basic: 6, Resultant::SPACE);
const COMPOSITE: MemberShape = shape!(SlippingBeam, dimensions: 2, dofs: 4, basic: 5, Resultant::COMPOSITE);

impl MemberShape {
    const fn slips(&self) -> bool {
        matches!(self.resultants, [.., Resultant::ShearFlow])
    }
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

const fn member(
    name: &'static str,
    interpolation: Interpolation,
    shape: MemberShape,
    parameters: &'static [Field],
) -> Entry {
    const DISPLACEMENT: &[Field] = &[Field::text("rule", "legendre"), Field::number("points", 4.0), LINEAR];
    const FORCE: &[Field] = &[Field::text("rule", "lobatto"), Field::number("points", 5.0), LINEAR];
    const MIXED: &[Field] = &[FORCE[0], FORCE[1], LINEAR, Field::number("degree", 2.0)];
    let options = match interpolation {
        Interpolation::Bar => &[],
        Interpolation::Displacement if !shape.slips() => DISPLACEMENT,
        Interpolation::Displacement | Interpolation::Force => FORCE,
        Interpolation::Mixed => MIXED,
    };
    let kind = Kind { name, parameters, options, results: section::results(shape.slips()) };
    Entry { kind, nodes: shape.nodes, builder: Builder::Member(MemberBuilder { interpolation, shape }) }
}

const KINDS: &[Entry] = &[
    member("spring", Interpolation::Bar, SPRING, &[]),
    member("truss_1d", Interpolation::Bar, BAR_1D, with_mass!["node[0].x", "node[1].x", "area"]),
    member(
        "truss_2d",
        Interpolation::Bar,
        BAR_2D,
        with_mass!["node[0].x", "node[0].y", "node[1].x", "node[1].y", "area"],
    ),
    member(
        "truss_3d",
        Interpolation::Bar,
        BAR_3D,
        with_mass!["node[0].x", "node[0].y", "node[0].z", "node[1].x", "node[1].y", "node[1].z", "area"],
    ),
    member("displacement_beam_2d", Interpolation::Displacement, BEAM_2D, PLANE),
    member("displacement_beam_3d", Interpolation::Displacement, BEAM_3D, SPACE),
    member("force_beam_2d", Interpolation::Force, BEAM_2D, PLANE),
    member("force_beam_3d", Interpolation::Force, BEAM_3D, SPACE),
    member("mixed_beam_2d", Interpolation::Mixed, BEAM_2D, PLANE),
    member("mixed_beam_3d", Interpolation::Mixed, BEAM_3D, SPACE),
    member("composite_beam_2d", Interpolation::Displacement, COMPOSITE, PLANE),
    member("composite_mixed_beam_2d", Interpolation::Mixed, COMPOSITE, PLANE),
    Entry {
        kind: solid::QUAD,
        nodes: Nodes { count: 4, dimensions: 2, dofs: 2 },
        builder: Builder::Solid(solid::quad),
    },
];

pub(crate) fn kinds() -> Vec<Kind> {
    KINDS.iter().map(|entry| entry.kind).collect()
}

pub(crate) fn find(name: &str) -> Result<&'static Entry> {
    kind::find("element", name, KINDS, |entry| entry.kind.name)
}

impl MemberBuilder {
    pub(crate) fn build(
        &self,
        kind: &Kind,
        parameters: &[f64],
        parts: &[&Arc<Section>],
        options: &str,
    ) -> Result<Built> {
        let (options, own_parameters) = (Options::parse(kind, options)?, kind.complete(parameters)?);
        match self.interpolation {
            Interpolation::Bar => self.bar(kind, own_parameters, parts),
            _ => self.beam(kind, own_parameters, parts, &options),
        }
    }

    fn bar(&self, kind: &Kind, mut own_parameters: Vec<f64>, parts: &[&Arc<Section>]) -> Result<Built> {
        let &[material] = parts else {
            fail!(WrongSize, "{} parts were given; it takes one material", parts.len());
        };
        if !material.is_material() {
            fail!(InvalidValue, "it was given a \"{}\" section; it takes a material", material.kind());
        }
        let coordinates = self.shape.nodes.count * self.shape.nodes.dimensions;
        let section = if own_parameters.is_empty() {
            material.clone()
        } else {
            material.bar(own_parameters.remove(coordinates))?
        };
        let (kind, names) = (kind.name, &kind.parameters[..coordinates]);
        let definition = MemberDefinition {
            kind,
            geometry: Geometry::Linear,
            formulation: Formulation { fields: Fields::Displacement, points: vec![(0.5, 1.0)] },
            names,
            own_parameters,
            sections: vec![section],
        };
        Ok(((self.shape.make)(definition)?, vec![0]))
    }

    fn beam(
        &self,
        kind: &Kind,
        own_parameters: Vec<f64>,
        parts: &[&Arc<Section>],
        options: &Options,
    ) -> Result<Built> {
        let spatial = self.shape.nodes.dimensions == 3;
        let geometries = [
            ("linear", Geometry::Linear),
            ("p_delta", Geometry::PDelta),
            ("corotational", Geometry::Corotational),
        ];
        let geometry = options.choice("geometry", &geometries[..if spatial { 2 } else { 3 }])?;
        let rule = options.choice("rule", &[("legendre", Rule::Legendre), ("lobatto", Rule::Lobatto)])?;
        let slips = self.shape.slips();
        let points = options.whole("points", 2 + usize::from(slips), MOST_POINTS)?;
        let fields = match self.interpolation {
            // More coefficients than points would leave some with no stiffness.
            Interpolation::Mixed => {
                Fields::Mixed(options.whole("degree", 1, points - 1 - usize::from(slips))?)
            }
            Interpolation::Force => Fields::Force,
            _ => Fields::Displacement,
        };
        if parts.len() != 1 && parts.len() != points {
            fail!(
                WrongSize,
                "{} sections were given; it takes one, or one for each of its {points} points",
                parts.len()
            );
        }
        let wanted = match (slips, spatial) {
            (true, _) => "composite_2d sections",
            (_, true) => "sections whose kind ends in _3d",
            _ => "sections whose kind ends in _2d, other than composite_2d",
        };
        for (i, part) in parts.iter().enumerate() {
            let is_shear = |resultant: &Resultant| {
                *resultant == Resultant::ShearY || (spatial && *resultant == Resultant::ShearZ)
            };
            let Some(shears) = part
                .resultants()
                .strip_prefix(self.shape.resultants)
                .filter(|rest| rest.iter().all(is_shear))
            else {
                fail!(InvalidValue, "part {i} is a \"{}\"; it takes {wanted}", part.kind());
            };
            if !shears.is_empty() && fields == Fields::Displacement {
                fail!(
                    InvalidValue,
                    "part {i} has shear, and a displacement beam has no shear strain; use a force beam or a mixed beam"
                );
            }
            if part.resultants() != parts[0].resultants() {
                fail!(
                    InvalidValue,
                    "parts 0 and {i} differ in their shear forces; give every section the same ones"
                );
            }
        }
        let taken: Vec<usize> = (0..points).map(|point| point % parts.len()).collect();
        let definition = MemberDefinition {
            kind: kind.name,
            geometry,
            formulation: Formulation { fields, points: rule.points(points) },
            names: &kind.parameters[..own_parameters.len() - 1],
            own_parameters,
            sections: taken.iter().map(|&i| parts[i].clone()).collect(),
        };
        Ok(((self.shape.make)(definition)?, taken))
    }
}

//! The kinds of section, and their constructors.

use std::sync::Arc;

use super::layout::COMPOSITE;
use super::{Form, Section};
use crate::base::error::fail;
use crate::base::kind::{self, fields};
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, check, memory};
use crate::mechanics::material::{self, Uniaxial};

/// The most fibres in a section.
const MOST_FIBRES: usize = 1_000_000;
/// The most cells along one side of a rectangle, which keeps a shape below `MOST_FIBRES`.
const MOST_CELLS: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    List,
    WideFlange,
    Reinforced,
    Uncoupled,
    Composite,
}

const WEB: Field = Field::number("n_web", 10.0);
const FLANGE: Field = Field::number("n_flange", 2.0);
const CORE: Field = Field::number("n_core", 10.0);
const COVER: Field = Field::number("n_cover", 2.0);
const BARS: Field = Field::number("n_bars", 2.0);
const WIDTH: Field = Field::number("n_width", 10.0);

/// The local responses of a section or a member, with those of a slab that `slips`.
pub(crate) const fn results(slips: bool) -> &'static [Field] {
    let all: &[Field] =
        fields!["deformation", "force", "strain", "stress", "slab_force", "slip", "shear_flow"];
    if slips { all } else { all.split_at(4).0 }
}

const fn entry(
    name: &'static str,
    (shape, order): (Shape, usize),
    parameters: &'static [Field],
    options: &'static [Field],
) -> (Kind, Shape, usize) {
    (Kind { name, parameters, options, results: results(matches!(shape, Shape::Composite)) }, shape, order)
}

const KINDS: &[(Kind, Shape, usize)] = &[
    entry("fibre_2d", (Shape::List, 2), fields!["y", "area", "material"], &[]),
    entry("fibre_3d", (Shape::List, 4), fields!["y", "z", "area", "material", "GJ"], &[]),
    entry("wide_flange_2d", (Shape::WideFlange, 2), fields!["d", "tw", "bf", "tf"], &[WEB, FLANGE]),
    entry(
        "wide_flange_3d",
        (Shape::WideFlange, 4),
        fields!["d", "tw", "bf", "tf", "GJ"],
        &[WEB, FLANGE, WIDTH],
    ),
    entry(
        "rc_rectangle_2d",
        (Shape::Reinforced, 2),
        fields!["h", "b", "cover", "bar_area"],
        &[CORE, COVER, BARS],
    ),
    entry(
        "rc_rectangle_3d",
        (Shape::Reinforced, 4),
        fields!["h", "b", "cover", "bar_area", "GJ"],
        &[CORE, COVER, BARS, WIDTH],
    ),
    entry("uncoupled_2d", (Shape::Uncoupled, 2), &[], &[]),
    entry("uncoupled_3d", (Shape::Uncoupled, 4), &[], &[]),
    entry(
        "composite_2d",
        (Shape::Composite, 4),
        &Field::all(COMPOSITE),
        &[WEB, FLANGE, Field::number("n_slab", 10.0)],
    ),
];

pub(crate) fn kinds() -> Vec<Kind> {
    KINDS.iter().map(|entry| entry.0).collect()
}

/// A section of this kind, of `materials` that are material points.
pub(crate) fn build(
    name: &str,
    parameters: &[f64],
    materials: &[&Section],
    options: &str,
) -> Result<Section> {
    let entry = kind::find("section", name, KINDS, |entry| entry.0.name)?;
    assemble(entry, parameters, materials, options)
        .map_err(|error| error.within(format!("section \"{name}\"")))
}

fn assemble(
    entry: &(Kind, Shape, usize),
    given: &[f64],
    materials: &[&Section],
    options: &str,
) -> Result<Section> {
    let &(kind, shape, order) = entry;
    let (options, spatial) = (Options::parse(&kind, options)?, order == 4 && shape != Shape::Composite);
    let (wanted, roles) = match shape {
        Shape::List => (materials.len().max(1), "one material or more"),
        Shape::WideFlange => (1, "one material"),
        Shape::Reinforced => (3, "three materials: core, cover and bars"),
        Shape::Composite => (4, "four materials: steel, concrete, bars and connectors"),
        Shape::Uncoupled if spatial => (4, "four materials: axial, bending about z and about y, and torsion"),
        Shape::Uncoupled => (2, "two materials: axial and bending"),
    };
    if materials.len() != wanted {
        fail!(WrongSize, "{} materials were given; it takes {roles}", materials.len());
    }
    if let Some(i) = materials.iter().position(|material| !material.is_material()) {
        fail!(InvalidValue, "part {i} is a \"{}\" section; it takes {roles}", materials[i].kind);
    }
    check::limit("materials", materials.len(), MOST_FIBRES)?;
    let inherited: usize = materials.iter().map(|material| 1 + material.values.len()).sum();
    memory::room("the section", given.len().min(4 * MOST_FIBRES) + inherited, 64)?;
    let cells = |name| options.whole(name, 1, MOST_CELLS);
    let n_width = || spatial.then(|| cells("n_width")).transpose();
    let (mut forms, mut values) = match shape {
        Shape::List => list(given, spatial, materials.len())?,
        Shape::WideFlange => {
            let (n_web, n_flange, n_width) = (cells("n_web")?, cells("n_flange")?, n_width()?.unwrap_or(1));
            (vec![Form::WideFlange { n_web, n_flange, n_width }], kind.complete(given)?)
        }
        Shape::Reinforced => {
            let (n_core, n_cover, n_bars) =
                (cells("n_core")?, cells("n_cover")?, options.whole("n_bars", 2, MOST_CELLS)?);
            (vec![Form::Reinforced { n_core, n_cover, n_bars, n_width: n_width()? }], kind.complete(given)?)
        }
        Shape::Composite => {
            let (n_web, n_flange, n_slab) = (cells("n_web")?, cells("n_flange")?, cells("n_slab")?);
            (vec![Form::Composite { n_web, n_flange, n_slab }], kind.complete(given)?)
        }
        Shape::Uncoupled => (
            (0..order).map(|i| Form::Resultant { component: i, material: i }).collect(),
            kind.complete(given)?,
        ),
    };
    let mut laws: Vec<_> = materials.iter().map(|material| material.materials[0].law.clone()).collect();
    values.extend(materials.iter().flat_map(|material| &material.values));
    if spatial && shape != Shape::Uncoupled {
        forms.push(Form::Weighted { component: 3, material: laws.len(), name: &["GJ"] });
        laws.push(material::unit_law());
    }
    Section::new(kind.name, order, forms, laws, values)
}

/// The fibres of a list, and its parameters without the numbers of the materials.
fn list(given: &[f64], spatial: bool, materials: usize) -> Result<(Vec<Form>, Vec<f64>)> {
    let (width, layout) = match spatial {
        true => (4, "y, z, area, material for each fibre, and then GJ"),
        false => (3, "y, area, material for each fibre"),
    };
    if given.len() < width || given.len() % width != usize::from(spatial) {
        fail!(WrongSize, "{} parameters were given; it takes {layout}", given.len());
    }
    if given.len() / width > MOST_FIBRES {
        fail!(TooLarge, "{} fibres were given; the limit is {MOST_FIBRES}", given.len() / width);
    }
    let (mut forms, mut values, rows) = (Vec::new(), Vec::new(), given.chunks_exact(width));
    for (i, row) in rows.clone().enumerate() {
        let material = check::whole("material", row[width - 1], 0, materials - 1)
            .map_err(|error| error.within(format!("fibre {i}")))?;
        forms.push(if spatial { Form::SpaceFibre { material } } else { Form::PlaneFibre { material } });
        values.extend(&row[..width - 1]);
    }
    values.extend(rows.remainder());
    Ok((forms, values))
}

const MATERIAL: &str = "material";

impl Section {
    /// A material point: one fibre of unit area.
    pub(crate) fn material(law: Arc<dyn Uniaxial>, parameters: &[f64]) -> Result<Self> {
        let (name, names, values) = (law.name(), law.parameters(), parameters.to_vec());
        if values.len() != names.len() {
            let wanted = if names.is_empty() { "none".into() } else { names.join(", ") };
            fail!(WrongSize, "law \"{name}\": {} parameters were given; it takes {wanted}", values.len());
        }
        Self::new(MATERIAL, 1, vec![Form::Resultant { component: 0, material: 0 }], vec![law], values)
    }

    pub(crate) fn is_material(&self) -> bool {
        self.kind == MATERIAL
    }

    /// The section of a truss, from this material point.
    pub(crate) fn bar(&self, area: f64) -> Result<Arc<Self>> {
        let forms = vec![Form::Weighted { component: 0, material: 0, name: &["area"] }];
        let values = [&[area], &self.values[..]].concat();
        Self::new("bar", 1, forms, vec![self.materials[0].law.clone()], values).map(Arc::new)
    }
}

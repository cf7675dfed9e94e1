//! The constructors of parts.

use std::any::Any;
use std::sync::Arc;

use super::element::{self, Builder, solid};
use super::material::continuum::{self, Continuum};
use super::material::{self, HostLaw, Law, RustLaw, Uniaxial};
use super::part::Part;
use super::section::{self, Section, SectionBody};
use crate::base::error::fail;
use crate::base::{Error, Result};

impl Part {
    /// A material point, whose deformation is the strain and whose force is the stress.
    pub fn material(law: &str, parameters: &[f64]) -> Result<Self> {
        if let Some(law) = continuum::find(law, parameters) {
            return Self::new(solid::point(law?)?);
        }
        let (law, parameters) = material::law(law, parameters)?;
        Self::material_of(law, &parameters)
    }

    /// A material point of the user's own law, which then serves like any other.
    pub fn material_from(law: impl Law, parameters: &[f64]) -> Result<Self> {
        let (name, names, history) =
            (law.name().to_string(), law.parameters().join(","), law.history().join(","));
        Self::material_of(
            HostLaw::uniaxial(&name, [&names, &history], |history| RustLaw { law, history })?,
            parameters,
        )
    }

    pub(crate) fn material_of(law: Arc<dyn Uniaxial>, parameters: &[f64]) -> Result<Self> {
        Self::new(Section::material(law, parameters)?.into())
    }

    /// A section of these material points. `options` reads like `"n_web=10 n_flange=2"`.
    ///
    /// It copies their laws, parameters and seeds, but starts from the virgin state.
    pub fn section(kind: &str, parameters: &[f64], materials: &[&Self], options: &str) -> Result<Self> {
        let given: Vec<&Section> = sections_of(materials)?.into_iter().map(|section| &**section).collect();
        Self::inheriting(section::build(kind, parameters, &given, options)?.into(), materials)
    }

    /// An element of a material point, of one section, or of one section for each integration point.
    /// `options` reads like `"rule=lobatto points=5"`.
    ///
    /// It copies their laws, parameters and seeds, but starts from the virgin state.
    pub fn element(kind: &str, parameters: &[f64], parts: &[&Self], options: &str) -> Result<Self> {
        let entry = element::find(kind)?;
        let within = |error: Error| error.within(format!("element \"{kind}\""));
        match &entry.builder {
            Builder::Solid(build) => {
                let body = solid_law(parts).and_then(|law| build(parameters, law, options));
                Self::inheriting(body.map_err(within)?, parts)
            }
            Builder::Member(member) => {
                let (body, taken) =
                    member.build(&entry.kind, parameters, &sections_of(parts)?, options).map_err(within)?;
                Self::inheriting(body, &taken.into_iter().map(|i| parts[i]).collect::<Vec<_>>())
            }
        }
    }
}

fn section_of(part: &Part) -> Option<&Arc<Section>> {
    (part.body() as &dyn Any).downcast_ref::<SectionBody>().map(|body| &body.section)
}

fn sections_of<'a>(parts: &[&'a Part]) -> Result<Vec<&'a Arc<Section>>> {
    let section = |(i, part): (usize, &&'a Part)| match (section_of(part), solid::law_of(part.body())) {
        (Some(section), _) => Ok(section),
        (_, Some(law)) => fail!(
            InvalidValue,
            "part {i} has the continuum law \"{}\"; sections, bars and beams take uniaxial laws",
            law.kind().name
        ),
        _ => fail!(InvalidValue, "part {i} is an element; only materials and sections go into other parts"),
    };
    parts.iter().enumerate().map(section).collect()
}

fn solid_law(parts: &[&Part]) -> Result<Arc<dyn Continuum>> {
    let &[part] = parts else {
        fail!(WrongSize, "{} parts were given; it takes one material", parts.len());
    };
    let Some(law) = solid::law_of(part.body()) else {
        let given = match section_of(part) {
            Some(section) if section.is_material() => "a uniaxial law",
            Some(_) => "a section",
            None => "an element",
        };
        fail!(InvalidValue, "it was given {given}; it takes a law whose name ends in _plane_strain");
    };
    Ok(law.clone())
}

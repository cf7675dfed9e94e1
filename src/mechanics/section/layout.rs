//! Where fibres lie and how large they are, as generic functions of a few dimensions.
//!
//! A fibre's strain is e − y kz + z ky. Rectangles are cut into equal cells with a fibre in the middle of each.

use crate::base::real::Real;
use crate::base::{Result, check};

/// The dimensions of a composite section.
pub(super) const COMPOSITE: [&str; 12] = [
    "d",
    "tw",
    "bf_top",
    "tf_top",
    "bf_bottom",
    "tf_bottom",
    "slab_width",
    "slab_thickness",
    "top_bar_area",
    "top_cover",
    "bottom_bar_area",
    "bottom_cover",
];

/// A piece of a section. Materials are numbered as the section lists them.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// One fibre of unit area that feels one deformation alone.
    Resultant {
        component: usize,
        material: usize,
    },
    /// The same, with a weight of this name: the area of a truss, or GJ.
    Weighted {
        component: usize,
        material: usize,
        name: &'static [&'static str; 1],
    },
    PlaneFibre {
        material: usize,
    },
    SpaceFibre {
        material: usize,
    },
    /// Of material 0. In 2D `n_width` is 1.
    WideFlange {
        n_web: usize,
        n_flange: usize,
        n_width: usize,
    },
    /// Of core, cover and bar material. In 2D there is no `n_width`, and fibres at one height are merged.
    Reinforced {
        n_core: usize,
        n_cover: usize,
        n_bars: usize,
        n_width: Option<usize>,
    },
    /// A steel beam under a reinforced slab that slips on it: materials steel, concrete, bars and connectors.
    /// The deformations are e, kz, the slip's slope and the slip. The axis is at the steel's mid-depth.
    Composite {
        n_web: usize,
        n_flange: usize,
        n_slab: usize,
    },
}

/// The most dimensions of a form.
pub(super) const DIMENSIONS: usize = 12;

/// A fibre: its strain is `direction` times the section's deformations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fibre<S> {
    pub direction: [S; 4],
    pub area: S,
}

impl<S: Real> Fibre<S> {
    fn at(y: S, z: S, area: S) -> Self {
        Self { direction: [1.0.into(), -y, z, 0.0.into()], area }
    }

    fn feeling(component: usize, area: S) -> Self {
        Self { direction: std::array::from_fn(|i| f64::from(i == component).into()), area }
    }
}

/// An interval, by its middle and its length, and the number of cells along it.
type Span<S> = (S, S, usize);

fn rectangle<S: Real>(material: usize, y: Span<S>, z: Span<S>, emit: &mut impl FnMut(usize, Fibre<S>)) {
    let cell = |(middle, length, cells): Span<S>, i: usize| {
        middle + length * ((2.0 * i as f64 + 1.0 - cells as f64) / (2 * cells) as f64)
    };
    let area = y.1 * z.1 / (y.2 * z.2) as f64;
    for i in 0..y.2 {
        for j in 0..z.2 {
            emit(material, Fibre::at(cell(y, i), cell(z, j), area));
        }
    }
}

impl Form {
    /// The names of its dimensions.
    pub(super) fn dimensions(&self) -> &'static [&'static str] {
        match self {
            Self::Resultant { .. } => &[],
            Self::Weighted { name, .. } => *name,
            Self::PlaneFibre { .. } => &["y", "area"],
            Self::SpaceFibre { .. } => &["y", "z", "area"],
            Self::WideFlange { .. } => &["d", "tw", "bf", "tf"],
            Self::Reinforced { .. } => &["h", "b", "cover", "bar_area"],
            Self::Composite { .. } => &COMPOSITE,
        }
    }

    /// The number of its fibres.
    pub(super) fn fibres(&self) -> usize {
        let mut count = 0;
        self.cut([1.0; DIMENSIONS], |_, _| count += 1);
        count
    }

    /// Whether it is one of a list of fibres.
    pub(super) fn is_listed(&self) -> bool {
        matches!(self, Self::PlaneFibre { .. } | Self::SpaceFibre { .. })
    }

    pub(super) fn check(&self, values: [f64; DIMENSIONS]) -> Result<()> {
        for (&name, value) in self.dimensions().iter().zip(values) {
            match name {
                "y" | "z" => check::finite(name, &[value])?,
                "bar_area" | "top_bar_area" | "bottom_bar_area" => check::not_negative(name, value)?,
                _ => check::positive(name, value)?,
            }
        }
        match (self, values) {
            (Self::WideFlange { .. }, [d, _, _, tf, ..]) => {
                check::require("tf", tf, 2.0 * tf < d, "less than half the depth d, or no web is left")
            }
            (Self::Reinforced { .. }, [h, b, cover, ..]) => {
                let rule = "less than half of h and of b, or the cover is thicker than the section";
                check::require("cover", cover, 2.0 * cover < h.min(b), rule)
            }
            (Self::Composite { .. }, [d, _, _, top, _, bottom, _, slab, _, above, _, below]) => {
                check::require(
                    "d",
                    d,
                    d > top + bottom,
                    "more than both flanges together, or no web is left",
                )?;
                check::require(
                    "slab_thickness",
                    slab,
                    slab > above.max(below),
                    "more than each cover, or the bars lie outside",
                )
            }
            _ => Ok(()),
        }
    }

    /// Emits each fibre with its material.
    pub(super) fn cut<S: Real>(&self, values: [S; DIMENSIONS], mut emit: impl FnMut(usize, Fibre<S>)) {
        let zero = S::from(0.0);
        match (*self, values) {
            (Self::Resultant { component, material }, _) => {
                emit(material, Fibre::feeling(component, 1.0.into()))
            }
            (Self::Weighted { component, material, .. }, [weight, ..]) => {
                emit(material, Fibre::feeling(component, weight));
            }
            (Self::PlaneFibre { material }, [y, area, ..]) => emit(material, Fibre::at(y, zero, area)),
            (Self::SpaceFibre { material }, [y, z, area, ..]) => emit(material, Fibre::at(y, z, area)),
            (Self::WideFlange { n_web, n_flange, n_width }, [d, tw, bf, tf, ..]) => {
                let (arm, width) = ((d - tf) * 0.5, (zero, bf, n_width));
                rectangle(0, (-arm, tf, n_flange), width, &mut emit);
                rectangle(0, (zero, d - tf * 2.0, n_web), (zero, tw, 1), &mut emit);
                rectangle(0, (arm, tf, n_flange), width, &mut emit);
            }
            (Self::Composite { n_web, n_flange, n_slab }, values) => {
                let [
                    d,
                    tw,
                    bf_top,
                    tf_top,
                    bf_bottom,
                    tf_bottom,
                    width,
                    slab,
                    top_area,
                    top_cover,
                    bottom_area,
                    bottom_cover,
                ] = values;
                rectangle(0, ((tf_bottom - d) * 0.5, tf_bottom, n_flange), (zero, bf_bottom, 1), &mut emit);
                rectangle(
                    0,
                    ((tf_bottom - tf_top) * 0.5, d - tf_top - tf_bottom, n_web),
                    (zero, tw, 1),
                    &mut emit,
                );
                rectangle(0, ((d - tf_top) * 0.5, tf_top, n_flange), (zero, bf_top, 1), &mut emit);
                // The slab's strain holds the third deformation once, as that of a fibre at z = 1 does.
                let (soffit, one) = (d * 0.5, S::from(1.0));
                rectangle(1, (soffit + slab * 0.5, slab, n_slab), (one, width, 1), &mut emit);
                emit(2, Fibre::at(soffit + bottom_cover, one, bottom_area));
                emit(2, Fibre::at(soffit + slab - top_cover, one, top_area));
                emit(3, Fibre::feeling(3, one));
            }
            (Self::Reinforced { n_core, n_cover, n_bars, n_width }, [h, b, cover, bar_area, ..]) => {
                let (depth, width) = (h - cover * 2.0, b - cover * 2.0);
                let (inner, across) = ((zero, depth, n_core), n_width.unwrap_or(1));
                rectangle(0, inner, (zero, width, across), &mut emit);
                if n_width.is_some() {
                    for side in [-0.5, 0.5] {
                        rectangle(1, inner, ((b - cover) * side, cover, n_cover), &mut emit);
                    }
                } else {
                    rectangle(1, inner, (zero, cover * 2.0, 1), &mut emit);
                }
                for side in [-0.5, 0.5] {
                    rectangle(1, ((h - cover) * side, cover, n_cover), (zero, b, across), &mut emit);
                }
                let place =
                    |length: S, i: usize, count: usize| length * (i as f64 / (count - 1) as f64 - 0.5);
                for row in 0..n_bars {
                    let (y, bars) =
                        (place(depth, row, n_bars), if row % (n_bars - 1) == 0 { n_bars } else { 2 });
                    if n_width.is_some() {
                        (0..bars).for_each(|i| emit(2, Fibre::at(y, place(width, i, bars), bar_area)));
                    } else {
                        emit(2, Fibre::at(y, zero, bar_area * bars as f64));
                    }
                }
            }
        }
    }
}

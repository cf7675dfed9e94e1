//! Named numbers: the parameters of a law, its history, or the inputs of its inner equation.

use crate::base::Field;

/// A struct whose fields are all of type `S`, in a fixed order. [`variables!`] declares one.
pub(crate) trait Variables<S>: Copy {
    /// The names that users know the fields by, with their defaults.
    const FIELDS: &'static [Field];
    const COUNT: usize = Self::FIELDS.len();

    /// The struct whose field number `i` is `entry(i)`.
    fn from_fn(entry: impl FnMut(usize) -> S) -> Self;

    /// Shows each field, with its number, to `visit`.
    fn for_each(&self, visit: impl FnMut(usize, S));

    /// The struct of the first of `values`, each made a number by `lift`, which is told its position.
    #[inline(always)]
    fn lifted(values: &[f64], mut lift: impl FnMut(f64, usize) -> S) -> Self {
        let values = &values[..Self::COUNT];
        Self::from_fn(
            #[inline(always)]
            |i| lift(values[i], i),
        )
    }

    /// The struct of the first of `values`, as constants.
    #[inline(always)]
    fn constants(values: &[f64]) -> Self
    where
        S: From<f64>,
    {
        Self::lifted(values, |value, _| value.into())
    }
}

/// Declares a struct of [`Variables`] that is generic over the number:
///
/// ```text
/// variables! { pub struct Parameters { e as "E", fy, b = 0.0 } }
/// ```
///
/// `as` gives the name that users see, where it is not the field's. `=` gives a default; such fields come last.
macro_rules! variables {
    (
        $(#[$about:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$field_about:meta])* $field:ident $(as $public:literal)? $(= $default:literal)?),+ $(,)?
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy)]
        $visibility struct $name<S> {
            $($(#[$field_about])* pub $field: S),+
        }

        impl<S: Copy> $crate::mechanics::material::variables::Variables<S> for $name<S> {
            const FIELDS: &'static [$crate::base::Field] = &[$({
                let field = $crate::base::Field::plain([$($public,)? stringify!($field)][0]);
                $(let field = $crate::base::Field::number(field.name, $default);)?
                field
            }),+];

            #[inline(always)]
            fn from_fn(mut entry: impl FnMut(usize) -> S) -> Self {
                let mut count = 0;
                Self { $($field: { count += 1; entry(count - 1) }),+ }
            }

            #[inline(always)]
            fn for_each(&self, mut visit: impl FnMut(usize, S)) {
                let mut count = 0;
                $(count += 1; visit(count - 1, self.$field);)+
            }
        }
    };
}
pub(crate) use variables;

/// No variables, such as the history of an elastic law.
impl<S> Variables<S> for () {
    const FIELDS: &'static [Field] = &[];

    #[inline(always)]
    fn from_fn(_: impl FnMut(usize) -> S) {}

    #[inline(always)]
    fn for_each(&self, _: impl FnMut(usize, S)) {}
}

//! Systems: several limit states, of which all those of one cut set must fail.

use super::host::Response;
use super::method::Options;
use crate::Result;
use crate::error::fail;

/// The cut sets, each a list of components.
#[derive(Clone, Debug)]
pub(super) struct System(pub Vec<Vec<usize>>);

impl System {
    /// From the options `"responses"` and `"cut_sets"`. With no cut sets the components are in series.
    pub(super) fn read(options: &Options) -> Result<Self> {
        let (components, listed) = (options.responses()?, options.array("cut_sets")?);
        if listed.is_empty() {
            return Ok(Self((0..components).map(|component| vec![component]).collect()));
        }
        let component = |&number: &f64| {
            if number.fract() != 0.0 || number < 0.0 || number >= components as f64 {
                fail!(
                    OutOfRange,
                    "a cut set names component {number}, but there are {components}, counted from 0; set \"responses\" first, and put -1 between sets"
                );
            }
            Ok(number as usize)
        };
        let sets = listed.split(|&number| number == -1.0).filter(|set| !set.is_empty());
        let sets: Vec<Vec<usize>> =
            sets.map(|set| set.iter().map(component).collect()).collect::<Result<_>>()?;
        if sets.is_empty() {
            fail!(InvalidValue, "the cut sets are empty; name at least one component");
        }
        Ok(Self(sets))
    }

    /// The system's own limit state: the least, over the sets, of the largest within a set.
    pub(super) fn reduce(&self, response: &mut Response) {
        let (values, size) = (&response.values, response.gradient.len() / response.values.len());
        let by_value = |a: &&usize, b: &&usize| values[**a].total_cmp(&values[**b]);
        let ruling =
            *self.0.iter().filter_map(|set| set.iter().max_by(by_value)).min_by(by_value).unwrap_or(&0);
        response.values[0] = response.values[ruling];
        response.values.truncate(1);
        response.gradient.copy_within(ruling * size..(ruling + 1) * size, 0);
        response.gradient.truncate(size);
    }
}

//! Systems: several limit states, of which all those of one cut set must fail.

use super::answer::Response;
use crate::base::Result;
use crate::base::error::fail;
use crate::base::options::Options;

/// The cut sets, each a list of components.
#[derive(Clone, Debug)]
pub(crate) struct System(pub Vec<Vec<usize>>);

impl System {
    /// From the options `"responses"` and `"cut_sets"`, a column of flags for each set.
    /// With no cut sets the components are in series.
    pub(crate) fn read(options: &Options) -> Result<Self> {
        let (components, listed) = (options.responses()?, options.array("cut_sets")?);
        if listed.is_empty() {
            return Ok(Self((0..components).map(|component| vec![component]).collect()));
        }
        if !listed.len().is_multiple_of(components) {
            fail!(
                OutOfRange,
                "\"cut_sets\" has {} entries, so a set names a component that is missing or leaves one out; give {components} for each set, and set \"responses\" first",
                listed.len()
            );
        }
        let members = |flags: &[f64]| (0..components).filter(|&component| flags[component] == 1.0).collect();
        let sets: Vec<Vec<usize>> = listed.chunks(components).map(members).collect();
        if listed.iter().any(|&flag| flag != 0.0 && flag != 1.0) || sets.iter().any(Vec::is_empty) {
            fail!(
                InvalidValue,
                "each cut set must have 1 for each of its components, at least one, and 0 for the others"
            );
        }
        Ok(Self(sets))
    }

    /// The system's own limit state: the least, over the sets, of the largest within a set.
    pub(crate) fn reduce(&self, response: &mut Response) {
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

//! Systems: several limit states, of which all those of one cut set must fail.

use super::answer::Response;
use crate::base::Result;
use crate::base::error::fail;
use crate::base::options::Options;

/// A system fails where all the components of any one cut set do.
#[derive(Clone, Debug)]
pub(crate) struct System {
    /// Each is a list of components.
    pub cut_sets: Vec<Vec<usize>>,
}

impl System {
    /// From the options `"responses"` and `"cut_sets"`, a column of flags for each set.
    /// With no cut sets the components are in series.
    pub(crate) fn read(options: &Options) -> Result<Self> {
        let (components, listed) = (options.responses()?, options.array("cut_sets")?);
        if listed.is_empty() {
            return Ok(Self { cut_sets: (0..components).map(|component| vec![component]).collect() });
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
        Ok(Self { cut_sets: sets })
    }

    /// The system that fails where all of `components` do.
    pub(crate) fn parallel(components: Vec<usize>) -> Self {
        Self { cut_sets: vec![components] }
    }

    /// The cut set and the component that give the system's g: the least, over the sets, of the largest within a set.
    pub(crate) fn ruling(&self, values: &[f64]) -> (&[usize], usize) {
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        let largest =
            self.cut_sets.iter().filter_map(|set| Some((&set[..], set.iter().copied().max_by(by_value)?)));
        largest.min_by(|a, b| by_value(&a.1, &b.1)).unwrap_or_default()
    }

    /// Leaves of the components' responses only the system's g and its gradient.
    pub(crate) fn reduce(&self, response: &mut Response) {
        let (size, ruling) =
            (response.gradient.len() / response.values.len(), self.ruling(&response.values).1);
        response.values[0] = response.values[ruling];
        response.values.truncate(1);
        response.gradient.copy_within(ruling * size..(ruling + 1) * size, 0);
        response.gradient.truncate(size);
    }
}

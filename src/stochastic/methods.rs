//! Chooses an analysis by name, among the methods of reliability and of random vibration.

use super::probability::Variables;
use super::reliability::driver::analysis::Analysis;
use super::reliability::driver::method::Method;
use super::{reliability, vibration};
use crate::base::{Kind, Result, kind};

fn all() -> Vec<&'static Method> {
    reliability::methods::METHODS.iter().chain(&vibration::METHODS).collect()
}

/// The methods, each with its options and results.
pub(crate) fn kinds() -> Vec<Kind> {
    all().iter().map(|method| method.kind).collect()
}

impl Analysis {
    /// An analysis by the named method, such as `"form"` or `"telm"`, with default options.
    pub fn new(method: &str, variables: &Variables) -> Result<Self> {
        Self::with_method(kind::find("method", method, &all(), |method| method.kind.name)?, variables)
    }
}

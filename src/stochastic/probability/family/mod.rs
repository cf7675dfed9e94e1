//! The distribution families. Each is an increasing map from a standard normal value z to x.

pub(super) mod affine;
pub(super) mod extreme;
pub(super) mod gamma_beta;
pub(super) mod interface;
pub(super) mod plain;
pub(super) mod table;
pub(super) mod truncated;
pub(super) mod truncated_normal;

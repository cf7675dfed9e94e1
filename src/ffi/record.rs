//! Reading ground-motion files.

use std::ffi::c_char;

use super::arguments::{hand_over, optional_text, output, path_of};
use super::result::fesra_result;
use super::status::{boundary, fesra_status};
use crate::stochastic::record::read_record;

/// Reads a PEER AT2, ESM or K-NET file, a table of time and acceleration, or a bare series. The result has
/// "acceleration" as written (K-NET's counts are scaled), "dt", "start" (the first time) and the text "unit", which
/// is empty where the file names none.
/// @return FESRA_UNREADABLE, or FESRA_BAD_DATA with the line that is cut short, uneven or ambiguous.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_record_read(path: *const c_char, out: *mut *mut fesra_result) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { fesra_record_read_with(path, std::ptr::null(), out) }
}

/// As fesra_record_read, with what the file does not say.
/// @param[in] options  Optional: "dt=0.02" for a file with no times; "column=2" for the acceleration's among
///                     several; "layout=rows" for one series with several values to a line, or
///                     "layout=columns"; "decimal=comma" or "decimal=point".
/// @return Also FESRA_UNKNOWN_NAME, FESRA_INVALID_VALUE or FESRA_OUT_OF_RANGE for an option.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_record_read_with(
    path: *const c_char,
    options: *const c_char,
    out: *mut *mut fesra_result,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (path, options, out) =
            unsafe { (path_of(path, "path")?, optional_text(options, "options")?, output(out, "out")?) };
        hand_over(out, fesra_result(read_record(path, options)?));
        Ok(())
    })
}

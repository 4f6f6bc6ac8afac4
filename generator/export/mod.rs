//! What is written beside the RTL: testbenches, file lists and FuseSoC cores.

use crate::design::Design;
use crate::error::Result;
use crate::hdl::Language;
use crate::output::GeneratedFile;

/// The files that go with the RTL of `design`.
pub fn files(
    _design: &Design,
    _languages: &[Language],
    _with_testbench: bool,
) -> Result<Vec<GeneratedFile>> {
    Ok(Vec::new())
}

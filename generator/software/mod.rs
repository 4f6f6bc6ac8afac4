//! A design's encode, decode or CRC as a C header.

use crate::design::Design;
use crate::error::Result;
use crate::hdl::Header;

/// The text of `NAME.h`.
pub fn header(_design: &Design, _header: &Header) -> Result<String> {
    Err(crate::error::Error::internal("not built"))
}

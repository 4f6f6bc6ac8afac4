//! An additive checksum's functions.

use askama::Template;

use super::literal::{self, WIDEST_INTEGER};
use crate::bits::Bits;
use crate::error::Result;
use crate::spec::checksum::Checksum;

#[derive(Template)]
#[template(path = "c/checksum.h", escape = "none")]
struct Functions<'a> {
    name: &'a str,
    upper: String,
    code: Checksum,
    integers: bool,
    data_t: String,
    sum_t: String,
    word_t: String,
    data_mask: String,
    sum_mask: String,
}

pub fn functions(name: &str, code: Checksum) -> Result<String> {
    let functions = Functions {
        name,
        upper: name.to_uppercase(),
        code,
        integers: code.width <= WIDEST_INTEGER,
        data_t: literal::integer_type(code.data_width),
        sum_t: literal::integer_type(code.width),
        word_t: literal::working_type(code.width),
        data_mask: literal::integer(&Bits::ones(code.data_width)),
        sum_mask: literal::integer(&Bits::ones(code.width)),
    };
    Ok(functions.render()?)
}

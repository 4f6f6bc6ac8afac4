//! The weighted-sum code's functions.

use askama::Template;

use crate::error::Result;
use crate::spec::weighted_sum::WeightedSum;

#[derive(Template)]
#[template(path = "c/weighted_sum.h", escape = "none")]
struct Functions<'a> {
    name: &'a str,
    upper: String,
    bytes: usize,
}

pub fn functions(name: &str, code: WeightedSum) -> Result<String> {
    Ok(Functions { name, upper: name.to_uppercase(), bytes: code.data_symbols }.render()?)
}

//! Indices of a Verilog array that tools read in different ways.
//!
//! Yosys takes an index as unsigned, and works it out in as many bits as the array's addresses
//! have. The language gives it the sign and the width of its own operands.

use itertools::Itertools;

use super::text::{Place, Text};
use super::tokens::{Tokens, tokenise};
use crate::hdl::Language;

/// Where one of `arrays` has an index that is signed, or a sum that may overflow.
pub fn doubtful_index<'a>(text: &'a Text, arrays: &[&str]) -> Option<&'a Place> {
    let tokens = tokenise(text.content(), Language::Verilog);
    let tokens = Tokens(&tokens);
    first_doubtful(tokens, arrays).map(|at| text.place(tokens.offset(at)))
}

fn first_doubtful(tokens: Tokens, arrays: &[&str]) -> Option<usize> {
    let declared_as = |types: &[&str]| {
        let starts = types.iter().flat_map(|keyword| tokens.positions(keyword));
        let names = starts.flat_map(|start| {
            let end = tokens.find(start, &[";", ")", "=", "input", "output"]);
            tokens.outer(start).take_while(move |&at| at < end).filter(|&at| tokens.is_name(at))
        });
        names.map(|at| tokens.at(at)).collect_vec()
    };
    let signed = declared_as(&["signed", "byte", "shortint"]);
    let wide = declared_as(&["integer", "int", "genvar"]);
    let is_doubtful = |index: Tokens| {
        // What selects a part of an operand has no say in its type.
        let next = |&at: &usize| Some(if index.at(at) == "[" { index.skip(at) } else { at + 1 });
        let places = std::iter::successors(Some(0), next).take_while(|&at| at < index.len());
        let words = places.map(|at| index.at(at)).collect_vec();
        let has = |any: &[&str]| words.iter().any(|word| any.contains(word));
        let is_range = has(&[":"]) && !has(&["?"]);
        let has_32_bits = has(&wide) || words.iter().any(|word| word.parse::<u32>().is_ok());
        let may_overflow = has(&["+", "-", "*", "<", "~"]) && !has_32_bits;
        !is_range && (has(&["$signed", "signed"]) || has(&signed) || may_overflow)
    };
    (0..tokens.len()).find(|&at| {
        arrays.contains(&tokens.at(at))
            && tokens.at(at + 1) == "["
            && is_doubtful(tokens.inside(at + 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_must_not_depend_on_its_sign_or_its_width() {
        for (text, is_doubtful) in [
            ("reg [7:0] m [0:N-1]; m[a] <= m[{b, c[W-1:0]}];", false),
            ("integer i; m[base + i] = m[a + 1];", false),
            ("wire signed [3:0] s; m[a] <= s;", false),
            ("wire signed [3:0] r, s; m[s] <= d;", true),
            ("q <= m[$signed(a)];", true),
            ("m[a[11:1] + a[11:1]] <= d;", true),
        ] {
            let tokens = tokenise(text, Language::Verilog);
            assert_eq!(first_doubtful(Tokens(&tokens), &["m"]).is_some(), is_doubtful, "{text}");
        }
    }
}

//! Signals that a simulator updates only after the processes of the same instant have run.

use std::collections::HashSet;

use super::text::Text;
use super::tokens::{Tokens, tokenise};
use crate::hdl::Language;

/// The targets of `<=` and of assignments with a delay. VHDL's are in lower case.
pub fn late_signals(text: &Text, language: Language) -> HashSet<String> {
    const BEFORE_STATEMENT: [&str; 12] =
        [";", ":", ")", "*", "begin", "end", "then", "else", "generate", "loop", "=>", "select"];
    let tokens = tokenise(text.content(), language);
    let tokens = Tokens(&tokens);
    let is_late = |&at: &usize| {
        let next =
            if ["(", "["].contains(&tokens.at(at + 1)) { tokens.skip(at + 1) } else { at + 1 };
        match tokens.at(next) {
            "<=" => BEFORE_STATEMENT.contains(&tokens.before(at)),
            "=" => tokens.at(next + 1) == "#" || tokens.before(at.wrapping_sub(1)) == "#",
            _ => false,
        }
    };
    let names = (0..tokens.len()).filter(|&at| tokens.is_name(at));
    names.filter(is_late).map(|at| tokens.at(at).to_owned()).collect()
}

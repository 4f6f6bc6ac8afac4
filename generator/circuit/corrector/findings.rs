//! What the searches for errors hand back.

use crate::ir::Expr;

pub struct Located {
    /// For each check bit and then each data bit, whether to flip it. All are low unless
    /// `corrected`.
    pub wrong: Vec<Expr>,
    /// Whether the syndrome is that of an error, not empty, which the code corrects.
    pub corrected: Expr,
}

/// What is known of the error locator's roots.
pub struct Roots {
    /// Whether it has some, and all of them name bits of the word.
    pub found: Expr,
    /// If so, whether their number is odd, and whether it is all that the code corrects.
    pub is_odd: Expr,
    pub is_full: Expr,
}

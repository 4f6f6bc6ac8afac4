//! The Hamming construction.

use crate::bits::Bits;

/// Each data bit's column: its position, which is the next number that is no power of two.
/// The overall parity of SEC-DED, as a function of the data alone, fills the top row.
pub fn data_columns(data_width: usize, check_width: usize, secded: bool) -> Vec<Bits> {
    let positions = (3_u128..).filter(|position| !position.is_power_of_two());
    let column = |position: u128| {
        let mut column = Bits::from_u128(check_width, position);
        if secded {
            column.set(check_width - 1, position.count_ones().is_multiple_of(2));
        }
        column
    };
    positions.take(data_width).map(column).collect()
}

/// Where the classic layout has the check bits of SEC: position p is bit p - 1.
pub fn classic_check_positions(count: usize) -> Vec<usize> {
    (0..count).map(|row| (1 << row) - 1).collect()
}

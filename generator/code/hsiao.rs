//! The Hsiao construction. Stored codewords depend on every detail of it, so it never changes.
//!
//! 1. Take all columns of weight 3, then 5, and so on. A column is the sorted list of its rows,
//!    and columns are ordered like words in a dictionary, so neighbours share all rows but one
//!    and their XOR serves all of those rows.
//! 2. Of the last weight only some are needed. Take the first, its mirror image (rows reversed),
//!    the second, its mirror image, and so on, skipping repeats.
//! 3. While two rows differ in weight by more than one, move a one from the first heaviest row to
//!    the first lightest, in the last column taken for which that gives a new column.
//! 4. Sort the columns of that weight again.

use std::cmp::Reverse;
use std::collections::HashSet;

use itertools::Itertools;

use crate::bits::Bits;

/// The rows in which a column has ones, in rising order.
type Column = Vec<usize>;

pub fn data_columns(data_width: usize, check_width: usize) -> Vec<Bits> {
    let mut columns: Vec<Column> = Vec::new();
    for weight in (3..=check_width).step_by(2) {
        let mirrored =
            |column: &Column| column.iter().rev().map(|row| check_width - 1 - row).collect();
        let candidates = (0..check_width).combinations(weight).flat_map(|column| {
            let mirror = mirrored(&column);
            [column, mirror]
        });
        let mut taken = candidates.unique().take(data_width - columns.len()).collect_vec();
        balance(&mut taken, check_width);
        taken.sort();
        columns.append(&mut taken);
    }
    columns.into_iter().map(|rows| Bits::from_indices(check_width, rows)).collect()
}

fn balance(columns: &mut [Column], rows: usize) {
    let mut present: HashSet<Column> = columns.iter().cloned().collect();
    let mut weights = vec![0_usize; rows];
    columns.iter().flatten().for_each(|&row| weights[row] += 1);
    loop {
        let heavy = (0..rows).min_by_key(|&row| Reverse(weights[row])).unwrap_or_default();
        let light = (0..rows).min_by_key(|&row| weights[row]).unwrap_or_default();
        if weights[heavy] - weights[light] <= 1 {
            return;
        }
        let moved = |column: &Column| -> Column {
            column.iter().map(|&row| if row == heavy { light } else { row }).sorted().collect()
        };
        let column = columns
            .iter_mut()
            .rfind(|column| {
                column.contains(&heavy)
                    && !column.contains(&light)
                    && !present.contains(&moved(column))
            })
            .expect("more columns have only the heavy row than only the light one");
        present.remove(column);
        *column = moved(column);
        present.insert(column.clone());
        weights[heavy] -= 1;
        weights[light] += 1;
    }
}

//! The corrector of a product code: a wrong data bit lies where a failing row and column cross.

use itertools::iproduct;

use super::findings::Located;
use super::wires;
use crate::ir::{Expr, Module, Signal};

pub fn locate(module: &mut Module, rows: usize, columns: usize, syndrome: &Signal) -> Located {
    let bits = syndrome.bits();
    let (lines, corner) = (&bits[..rows + columns], &bits[rows + columns]);
    let (rows, columns) = lines.split_at(rows);
    module.section("How many rows and columns fail: a name that ends in ge2 means 2 or more.");
    let [a_row, two_rows] = wires::at_least(module, "rows", rows.to_vec());
    let [a_column, two_columns] = wires::at_least(module, "columns", columns.to_vec());
    module.section(
        "A wrong data bit fails its row, its column and the corner. A wrong check bit fails only \
         its own check.",
    );
    let is_odd = Expr::xor([a_row.clone(), a_column, corner.clone()]);
    let single = Expr::and([is_odd, two_rows.inverted(), two_columns.inverted()]);
    let corrected = wires::bit(module, "single", single);

    let when = |a: &Expr, b: &Expr| Expr::and([corrected.clone(), a.clone(), b.clone()]);
    let checks = lines.iter().map(|line| when(line, &corner.clone().inverted()));
    let data = iproduct!(rows, columns).map(|(row, column)| when(row, column));
    let wrong = checks.chain([when(corner, &a_row.inverted())]).chain(data).collect();
    Located { wrong, corrected }
}

//! A table of constants.

use itertools::Itertools;

use crate::bits::Bits;
use crate::ir::{Expr, Module, Radix, Signal, Statement, Table, Type};

/// GHDL's synthesis loses some wider constants.
const WIDEST_CONSTANT: usize = 32;

/// A wire `name` that has the value of the row whose key `selector` equals, or else 0.
pub fn define(
    module: &mut Module,
    name: &str,
    selector: &Signal,
    width: usize,
    rows: &[(Bits, Bits)],
) -> Signal {
    if selector.width() > WIDEST_CONSTANT {
        return by_comparisons(module, name, selector, width, rows);
    }
    if width > WIDEST_CONSTANT {
        let part = |low: usize| {
            let bits = low..width.min(low + WIDEST_CONSTANT);
            let rows = rows.iter().map(|(key, value)| (key.clone(), value.slice(bits.clone())));
            define(module, &format!("{name}_from{low}"), selector, bits.len(), &rows.collect_vec())
        };
        let parts = (0..width).step_by(WIDEST_CONSTANT).map(part).collect_vec();
        return module.define(name, Expr::vector(parts.iter().flat_map(Signal::bits)));
    }
    let target = module.signal(name, Type::Vector(width));
    let constant = |value: &Bits| Expr::Constant(value.clone(), Radix::Hex);
    module.push(Statement::Table(Table {
        target: target.clone(),
        selector: selector.clone(),
        rows: rows.iter().map(|(key, value)| (key.clone(), constant(value))).collect(),
        otherwise: constant(&Bits::zeros(width)),
    }));
    target
}

fn by_comparisons(
    module: &mut Module,
    name: &str,
    selector: &Signal,
    width: usize,
    rows: &[(Bits, Bits)],
) -> Signal {
    let mut sums = vec![Vec::new(); width];
    for (index, (key, value)) in rows.iter().enumerate() {
        let row = module.define(&format!("{name}_row{index}"), selector.equals(key, Radix::Hex));
        value.indices().for_each(|bit| sums[bit].push(row.all()));
    }
    module.define_bits(name, sums.into_iter().map(Expr::or))
}

//! A corrector's logic as few LUTs: shared tests on the syndrome, and flags beside them.

use itertools::Itertools;

use super::adjacent::{self, Products};
use super::truth_table;
use crate::bits::Bits;
use crate::circuit::terms::Built;
use crate::code::block::BlockCode;
use crate::error::{Error, Result};
use crate::ir::{Expr, Signal};
use crate::math::basis::Basis;
use crate::optimize::flags::{self, AlsoCorrected, FlagRules, Flags};
use crate::optimize::gates::{self, Corrector};
use crate::optimize::luts::{Literal, Lut, Luts};
use crate::optimize::predecode;
use crate::spec::style::Style;

/// With more check bits, a code that flags double errors may have over 65,536 syndromes of them,
/// and must then keep strict flags.
const LENIENT_WIDTH: usize = 16;

/// With this many more check bits than the length needs, columns have too little in common.
const SPARE_CHECK_BITS: usize = 5;

/// Bounds the work of checking the result.
const CHECKED_LUTS: usize = 10_000_000;

pub struct Logic {
    flags: Flags,
    /// For each code bit that is mended, what says that it is wrong.
    names: Vec<Products>,
    /// The tables before this one serve those bits.
    first_for_flags: usize,
}

impl Logic {
    /// `None` where one plain comparison for each bit is at least as good.
    pub fn new(code: &BlockCode, positions: &[usize], style: Style) -> Result<Option<Self>> {
        // The syndrome of an adjacent pair counts as one more column, which flips two bits.
        let (singles, pairs) = (code.checker.columns(), code.adjacent_syndromes());
        let columns = singles.iter().chain(&pairs).map(Bits::low_u128).collect_vec();
        let wanted = wanted(code, &columns);
        let is_sparse = code.check_width() > columns.len().ilog2() as usize + SPARE_CHECK_BITS;
        if is_sparse && matches!(wanted.also_corrected, AlsoCorrected::None) {
            return Ok(None);
        }
        let flipping = |&bit: &usize| {
            let own = adjacent::pairs_of(bit, pairs.len()).map(|low| singles.len() + low);
            own.chain([bit]).map(|index| columns[index]).collect_vec()
        };
        let mended = positions.iter().map(flipping).collect_vec();
        let rivals = code.minimal.then(|| [&columns[..], &[0]].concat());
        let mut luts = Luts::new(code.check_width(), style.target.fan_in());
        let names = if pairs.is_empty() {
            let tests = predecode::decode_columns(&mut luts, &mended.concat(), rivals.as_deref());
            tests.into_iter().map(|tests| vec![tests]).collect()
        } else {
            adjacent::decode(&mut luts, &mended)
        };
        let build = if pairs.is_empty() { flags::build } else { flags::build_for_scattered };
        let mut logic =
            Self { first_for_flags: luts.tables.len(), flags: build(&luts, &wanted), names };
        let is_strict = !code.minimal && pairs.is_empty();
        if is_strict && luts.fan_in == 2 && code.check_width() <= gates::WIDEST {
            logic = logic.in_gates();
        }
        logic.check(code, &columns, &mended)?;
        Ok((code.minimal || !logic.flags.luts.tables.is_empty()).then_some(logic))
    }

    /// The same with each table one gate. Each name must be a single product.
    fn in_gates(self) -> Self {
        let Self { flags, names, first_for_flags } = self;
        let Corrector { flags, tests, first_for_flags } =
            gates::rebuild(&Corrector { flags, tests: names.concat(), first_for_flags });
        Self { flags, names: tests.into_iter().map(|tests| vec![tests]).collect(), first_for_flags }
    }

    /// Tries each column and every other syndrome or, for a large code, some of them.
    fn check(&self, code: &BlockCode, columns: &[u128], mended: &[Vec<u128>]) -> Result<()> {
        let r = code.check_width();
        let budget = (CHECKED_LUTS / (self.flags.luts.tables.len() + columns.len())).max(1);
        let some_columns = columns.iter().copied().step_by(columns.len().div_ceil(budget));
        let lowest = (0..budget.min(1 << r.min(16)) as u128).filter(|_| !code.minimal);
        for syndrome in some_columns.chain([0]).chain(lowest) {
            let values = self.flags.luts.evaluate(&Bits::from_u128(r, syndrome));
            let is_named = |name: &Products| {
                let holds = |literal: &Literal| values[literal.signal] != literal.inverted;
                name.iter().any(|product| product.iter().all(holds))
            };
            let is_column = columns.contains(&syndrome);
            let flags = self.flags.roots.each_ref().map(|root| Luts::value_under(root, &values));
            let is_wrong = mended.iter().map(|own| own.contains(&syndrome));
            let names_agree = self.names.iter().map(is_named).eq(is_wrong);
            if flags != [is_column, syndrome != 0 && !is_column] || !names_agree {
                return Err(Error::internal(format!(
                    "the optimised corrector is wrong for the syndrome {syndrome:#x}"
                )));
            }
        }
        Ok(())
    }

    /// For each signal, whether an output depends on it.
    fn needed(&self) -> Vec<bool> {
        let Flags { luts, roots } = &self.flags;
        let first = luts.syndrome_width;
        let mut needed = vec![false; first + luts.tables.len()];
        self.names.iter().flatten().flatten().for_each(|literal| needed[literal.signal] = true);
        roots.iter().flat_map(|root| &root.inputs).for_each(|&input| needed[input] = true);
        for signal in (first..needed.len()).rev() {
            if needed[signal] {
                luts.tables[signal - first].inputs.iter().for_each(|&input| needed[input] = true);
            }
        }
        needed
    }

    /// Adds the tables to `built`. Returns whether each mended bit is wrong, and the two flags.
    pub fn emit(
        &self,
        built: &mut Built,
        syndrome: Signal,
        preserve: bool,
    ) -> (Vec<Expr>, [Expr; 2]) {
        let Flags { luts, roots } = &self.flags;
        let first = luts.syndrome_width;
        let needed = self.needed();
        let mut signals: Vec<Option<Expr>> = syndrome.bits().into_iter().map(Some).collect();
        signals.resize(needed.len(), None);
        let written = |signals: &[Option<Expr>], lut: &Lut| {
            truth_table::expression(
                lut,
                &lut.inputs.iter().filter_map(|&input| signals[input].clone()).collect_vec(),
            )
        };
        let tables = (first..needed.len()).filter(|&signal| needed[signal]);
        if preserve {
            for (_, level) in &tables
                .sorted_by_key(|&signal| luts.level(signal))
                .chunk_by(|&signal| luts.level(signal))
            {
                let level = level.collect_vec();
                let terms = level
                    .iter()
                    .map(|&signal| written(&signals, &luts.tables[signal - first]))
                    .collect();
                let terms = built.add_level(
                    "Tests on the syndrome, for the bits to mend and for the flags.",
                    terms,
                );
                level
                    .into_iter()
                    .zip(terms)
                    .for_each(|(signal, term)| signals[signal] = Some(term));
            }
        } else {
            for (for_flags, group) in
                &tables.chunk_by(|&signal| signal - first >= self.first_for_flags)
            {
                let (stem, comment) = match for_flags {
                    false => ("test", "Tests on parts of the syndrome, which the columns share."),
                    true => (
                        "class",
                        "The flags need only know which class each part of the syndrome is in.",
                    ),
                };
                built.module.section(comment);
                for (index, signal) in group.enumerate() {
                    let value = written(&signals, &luts.tables[signal - first]);
                    signals[signal] =
                        Some(built.module.define(&format!("{stem}{index}"), value).into());
                }
            }
        }
        let literal = |literal: &Literal| {
            Some(signals[literal.signal].as_ref()?.inverted_if(literal.inverted))
        };
        // `a & b & c` is a chain, so the widest test, which settles last, goes last.
        let width =
            |signal: usize| signal.checked_sub(first).map(|it| luts.tables[it].inputs.len());
        let product = |tests: &Vec<Literal>| {
            let tests = tests.iter().sorted_by_key(|test| (width(test.signal), test.signal));
            Expr::and(tests.filter_map(literal))
        };
        let wrong = self.names.iter().map(|name| Expr::or(name.iter().map(product)));
        (wrong.collect(), roots.each_ref().map(|root| written(&signals, root)))
    }
}

/// A minimal corrector takes whatever is cheapest beyond its promise: every syndrome is a single
/// error or, if double errors must be flagged, every odd one.
fn wanted<'a>(code: &BlockCode, columns: &'a [u128]) -> FlagRules<'a> {
    let also_corrected = match (code.minimal, code.detects()) {
        _ if code.corrects_adjacent() => AlsoCorrected::None,
        (true, 1) => AlsoCorrected::All,
        (true, _) if code.check_width() <= LENIENT_WIDTH => {
            odd_under(columns, code.check_width()).map_or(AlsoCorrected::None, AlsoCorrected::OddIn)
        }
        _ => AlsoCorrected::None,
    };
    let stuck = [Bits::zeros(code.code_width()), Bits::ones(code.code_width())]
        .map(|word| code.syndrome(&word).low_u128());
    let mut flagged = if code.flags_stuck_words { stuck.to_vec() } else { Vec::new() };
    let address = code.address_checker().columns().iter().map(Bits::low_u128).collect_vec();
    let stored = columns.iter().filter(|_| code.address.flags_mixed_pairs);
    for (index, column) in address.iter().enumerate() {
        let others = [&0].into_iter().chain(&address[..index]).chain(stored.clone());
        flagged
            .extend(others.map(|other| column ^ other).filter(|&it| also_corrected.includes(it)));
    }
    FlagRules { columns, also_corrected, flagged }
}

/// Syndrome bits among which every column has an odd number of ones, if there are such.
fn odd_under(columns: &[u128], width: usize) -> Option<u128> {
    let mut equations = Basis::default();
    let is_solvable = columns.iter().all(|&column| {
        equations
            .insert(Bits::from_u128(width, column), true.into())
            .is_none_or(|sum| sum.is_zero())
    });
    is_solvable.then(|| equations.solve(width).low_u128())
}

//! Two errors of a BCH code, in few levels of logic. A bit's test is linear in s1, but for one
//! cube that all bits share.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cube::{self, Coordinate};
use super::truth_table::is_among;
use super::{bch, wires};
use crate::bits::Bits;
use crate::circuit::linear::Rows;
use crate::circuit::terms::Built;
use crate::code::block::BlockCode;
use crate::code::reflection::mirror_checks;
use crate::error::Result;
use crate::ir::{Expr, Gate, LOW, Module, Signal};
use crate::math::basis::Basis;
use crate::math::field::Field;
use crate::math::matrix::Matrix;
use crate::spec::block::Family;
use crate::spec::style::Style;

/// Random inputs seldom pass a test on more bits, and then Yosys needs [`wires::set_apart`].
const WIDEST_WHOLE: usize = 8;

pub struct LinearSearch<'a> {
    code: &'a BlockCode,
    field: &'a Field,
    style: Style,
    /// Those in which d = s1^3 + s3 is written.
    coordinates: Vec<Coordinate>,
    /// From the syndrome to the *sums*: s1, the linear part of d, and any overall check.
    to_sums: Matrix,
}

/// What the bits' tests and the flags share.
#[derive(Clone, Copy)]
struct Shared {
    s1: Signal,
    /// The overall check fails. Low if there is none.
    odd: Signal,
    /// Whether s1 is not 0, and whether s1^3 + s3 is not. The latter is low if no flag needs it.
    located: Signal,
    several: Signal,
}

impl<'a> LinearSearch<'a> {
    /// `None` unless this is how `code` is corrected.
    pub fn of(code: &'a BlockCode, style: Style) -> Option<Self> {
        let Family::Bch(family) = &code.family else { return None };
        if code.corrects < 2 || !bch::has_linear_search(family, code, style) {
            return None;
        }
        let (field, degree) = (&family.field, family.generator().width() - 1);
        let coordinates = cube::choose(field, lut_width(style));
        let height = 2 * field.width() + usize::from(family.extended);
        let column = |power: usize| {
            let x = field.word([field.alpha_to(power)]);
            let cubes = x.indices().chain([power]).map(|it| field.alpha_to(3 * it));
            let linear = cubes.fold(0, |sum, cube| sum ^ cube);
            x.joined(&coordinates.iter().map(|it| it.of(linear)).collect()).resized(height)
        };
        let overall = family.extended.then(|| Bits::unit(height, height - 1));
        let mut columns = (0..degree).map(column).chain(overall).collect_vec();
        if code.reflect {
            mirror_checks(&code.family, &mut columns);
        }
        let to_sums = Matrix::from_columns(height, columns);
        Some(Self { code, field, style, coordinates, to_sums })
    }

    pub fn sums_of_syndrome(&self, built: &mut Built, syndrome: Signal) -> Result<Vec<Expr>> {
        let inverted = Bits::zeros(self.to_sums.height());
        self.sums(built, syndrome.bits(), self.to_sums.clone(), inverted)
    }

    /// `word` has the code bits and then any address.
    pub fn sums_of_word(&self, built: &mut Built, word: Vec<Expr>) -> Result<Vec<Expr>> {
        let Self { code, to_sums, .. } = self;
        let columns = code.checker.beside(&code.address_checker()).columns();
        let columns = columns.iter().map(|column| to_sums.apply(column)).collect();
        let inverted = to_sums.apply(&code.syndrome(&Bits::zeros(code.code_width())));
        self.sums(built, word, Matrix::from_columns(to_sums.height(), columns), inverted)
    }

    fn sums(
        &self,
        built: &mut Built,
        inputs: Vec<Expr>,
        matrix: Matrix,
        mut inverted: Bits,
    ) -> Result<Vec<Expr>> {
        // An overall check that reads every bit would let all rows be a level deeper. With another
        // row taken out it reads half of them.
        let (mut rows, overall) = (matrix.rows().to_vec(), 2 * self.field.width());
        let lighter = rows.get(overall).and_then(|all| {
            let weight = |&row: &usize| (all ^ &rows[row]).weight();
            (0..overall).min_by_key(weight).filter(|row| weight(row) < all.weight())
        });
        if let Some(row) = lighter {
            rows[overall] = &rows[overall] ^ &rows[row];
            inverted.set(overall, inverted.get(overall) != inverted.get(row));
        }
        let matrix = &Matrix::from_rows(matrix.width(), rows);
        let sums = Rows { inverted, ..Rows::new(inputs, matrix) }.equations(built, self.style)?;
        let comment = "An error in the term x^p has the locator X = alpha^p, and sj is the sum of \
                       X^j over all errors. These are s1, and all of s1^3 + s3 that takes no AND.";
        let mut sums = self.apart(built, "sums", comment, sums);
        if let Some(row) = lighter {
            sums[overall] = &sums[overall] ^ &sums[row];
        }
        Ok(sums)
    }

    /// The syndrome that has these `sums`.
    pub fn syndrome(&self, sums: &[Expr]) -> Vec<Expr> {
        let (mut basis, width) = (Basis::default(), self.to_sums.width());
        for (index, row) in self.to_sums.rows().iter().enumerate() {
            basis.insert(row.clone(), Bits::unit(sums.len(), index));
        }
        let bit = |bit: usize| {
            let rows = basis.insert(Bits::unit(width, bit), Bits::zeros(sums.len()));
            let rows = rows.expect("the sums tell all syndromes apart");
            Expr::xor(rows.indices().map(|row| &sums[row]))
        };
        (0..width).map(bit).collect()
    }

    /// The `mended` bits of `word` with the wrong ones flipped back, and the two flags.
    pub fn mend(
        &self,
        built: &mut Built,
        sums: &[Expr],
        word: Signal,
        mended: &[usize],
    ) -> (Vec<Expr>, [Expr; 2]) {
        let (code, m) = (self.code, self.field.width());
        built.module.section("");
        let s1 = built.module.define_bits("s1", sums[..m].to_vec());
        let odd = sums.get(2 * m).map_or(LOW, |odd| built.module.define("odd", odd));
        let located = self.any(built, "located", "There are errors to locate.", &s1.bits());
        let d = self.difference(built, s1, &sums[m..2 * m]);
        let counts_roots = !has_lenient_flags(code);
        let several = match counts_roots || code.family.has_overall_parity() {
            true => self.any(built, "several", "There are several errors.", &d),
            false => LOW,
        };
        let shared = Shared { s1, odd, located, several };

        // An overall parity bit has no locator, which shows as 0.
        let locator = |column: &Bits| self.to_sums.apply(column).slice(0..m).low_u128() as usize;
        let locators = code.checker.columns().iter().map(locator).collect_vec();
        let tried = (0..locators.len()).filter(|bit| counts_roots || mended.contains(bit));
        let tried = tried.filter(|&bit| locators[bit] != 0).collect_vec();
        let roots = self.roots(built, shared, &d, tried.iter().map(|&bit| locators[bit]));

        let (accepted, flags) = match counts_roots {
            true => self.strict_flags(built, shared, &roots),
            false => (None, self.lenient_flags(&mut built.module, shared, &locators)),
        };
        let accepted = accepted.filter(|_| !code.lenient);
        let flipped = |&bit: &usize| {
            let root = &roots[tried.binary_search(&bit).ok()?];
            Some(word.bit(bit) ^ Expr::and([root].into_iter().chain(&accepted)))
        };
        let mut bits = mended.iter().filter_map(flipped).collect();
        let comment = "The wrong bits are flipped back.";
        match self.style.preserve {
            true => bits = built.add_level(comment, bits),
            false => built.module.section(comment),
        }
        if let Some(place) = mended.iter().position(|&bit| locators[bit] == 0) {
            bits.insert(place, word.bit(mended[place]) ^ &flags[0] & !several & (odd ^ located));
        }
        (bits, flags)
    }

    /// d, from its `linear` part.
    fn difference(&self, built: &mut Built, s1: Signal, linear: &[Expr]) -> Vec<Expr> {
        let sum = |pairs: &Vec<(usize, usize)>| {
            Expr::xor(pairs.iter().map(|&(i, j)| s1.bit(i) & s1.bit(j)))
        };
        let products = self.coordinates.iter().flat_map(|it| &it.products).map(sum).collect();
        let mut products =
            self.level(built, "products", "The products in s1^3.", products).into_iter();
        let bit = |(coordinate, linear): (&Coordinate, &Expr)| {
            let own = products.by_ref().take(coordinate.products.len());
            tree(Gate::Xor, own.chain([linear.clone()]).collect(), lut_width(self.style))
        };
        let d = self.coordinates.iter().zip(linear).map(bit).collect();
        let comment = "d = s1^3 + s3 is 0 with one error, and not with two. It is written in a \
                       basis that needs few products.";
        self.apart(built, "d", comment, d)
    }

    /// Whether each of `locators` is that of an error.
    fn roots(
        &self,
        built: &mut Built,
        Shared { s1, located, .. }: Shared,
        d: &[Expr],
        locators: impl Iterator<Item = usize>,
    ) -> Vec<Expr> {
        let (field, width) = (self.field, lut_width(self.style));
        // For each coordinate of s1 X (X + s1), the bits of s1 that it XORs.
        let masks = |x: usize| {
            let image = |bit: usize| field.product(field.product(1 << bit, x), x ^ 1 << bit);
            let mask = |it: &Coordinate| {
                (0..field.width()).map(|bit| usize::from(it.of(image(bit))) << bit).sum()
            };
            self.coordinates.iter().map(mask).collect::<Vec<usize>>()
        };
        let masks = locators.map(masks).collect_vec();
        let xors = self.xors(built, s1, masks.iter().flatten().copied().collect());
        let objections = |masks: &Vec<usize>| {
            let differs = |(mask, d)| Expr::xor(xors.get(mask).into_iter().chain([d]));
            let each = masks.iter().zip(d).map(differs).chain([!located]).collect_vec();
            each.chunks(width / 2).map(Expr::or).collect_vec()
        };
        let mut objections = masks.iter().flat_map(objections).collect_vec();
        if self.style.preserve {
            objections = built.add_level("Parts of each bit's test, low if they pass.", objections);
        }
        let roots = objections.chunks(objections.len() / masks.len());
        let roots = roots.map(|own| !tree(Gate::Or, own.to_vec(), width)).collect();
        let comment = "The bit with the locator X is wrong if s1 is not 0 and s1 X (X + s1) = d.";
        self.apart(built, "roots", comment, roots)
    }

    /// The XOR of `s1` under each of `masks` but 0, in two levels.
    fn xors(
        &self,
        built: &mut Built,
        s1: Signal,
        masks: BTreeSet<usize>,
    ) -> FxHashMap<usize, Expr> {
        let (m, width) = (self.field.width(), lut_width(self.style));
        let pieces = |mask: usize, size: usize| {
            let pieces = (0..m).step_by(size).map(move |low| mask & ((1 << size) - 1) << low);
            pieces.filter(|&piece| piece != 0)
        };
        let (heavy, mut light): (BTreeSet<usize>, BTreeSet<usize>) =
            masks.into_iter().partition(|mask| mask.count_ones() as usize > width);
        light.extend(heavy.iter().flat_map(|&mask| pieces(mask, width)));
        light.retain(|mask| mask.count_ones() > 1);

        let mut xors: FxHashMap<usize, Expr> = (0..m).map(|bit| (1 << bit, s1.bit(bit))).collect();
        for (masks, size, comment) in [
            (light, 1, "XORs of s1 that the bits share: s1_x5 is that under the mask 0x5."),
            (heavy, width, "The longer ones."),
        ] {
            let sum = |&mask: &usize| Expr::xor(pieces(mask, size).map(|piece| &xors[&piece]));
            let mut terms = masks.iter().map(sum).collect_vec();
            if self.style.preserve && !terms.is_empty() {
                terms = built.add_level("XORs of s1 that the bits share.", terms);
            } else {
                built.module.section_if(!terms.is_empty(), comment);
                for (mask, term) in masks.iter().zip(&mut terms) {
                    *term = built.module.define(&format!("s1_x{mask:x}"), &*term).into();
                }
            }
            xors.extend(masks.into_iter().zip(terms));
        }
        xors
    }

    /// Whether to flip the bits that are roots, and the flags for every syndrome.
    fn strict_flags(
        &self,
        built: &mut Built,
        Shared { odd, located, several, .. }: Shared,
        roots: &[Expr],
    ) -> (Option<Expr>, [Expr; 2]) {
        let width = lut_width(self.style);
        let rootless = !located & !several;
        let halves = |gate: Gate, last: Expr| {
            let groups = roots.chunks(width).map(|group| Expr::gate(gate, group));
            let groups = groups.chain([last]).collect_vec();
            let halves = groups.chunks(groups.len().div_ceil(2));
            halves.map(|half| tree(gate, half.to_vec(), width)).collect_vec()
        };
        let parities = halves(Gate::Xor, several | !located);
        let parities = parities.into_iter().map(|parity| parity & !(odd & several));
        let comment = "There are at most two roots, so their parity tells whether the word has \
                       them all. These are its two halves, then whether each half has a root. The \
                       second half comes twice: it first counts a lone error in an overall parity \
                       bit as a root, and then a sound word too.";
        let sound = halves(Gate::Or, rootless.clone()).split_off(1);
        let terms = parities.chain(halves(Gate::Or, rootless & odd)).chain(sound).collect();
        let terms = self.level(built, "halves", comment, terms);
        let (parities, any) = terms.split_at(2);
        built.module.section("");
        let explained = |second: &Expr| Expr::xor(parities) & (&any[0] | second);
        let found = built.module.define("found", explained(&any[1]));
        (Some(Expr::xor(parities)), [found.into(), !explained(&any[2])])
    }

    /// The flags for up to two errors, and for three if there is an overall check.
    fn lenient_flags(&self, module: &mut Module, shared: Shared, locators: &[usize]) -> [Expr; 2] {
        let Shared { s1, odd, located, several, .. } = shared;
        if !self.code.family.has_overall_parity() {
            module.section("Every error counts as one that is mended.");
            return [located.into(), false.into()];
        }
        module.section("An odd number of errors is too many, unless it is one within the word.");
        let members = Bits::from_indices(self.field.order() + 1, locators.iter().copied());
        let inside = module.define("s1_inside", is_among(&s1.bits(), &members));
        let too_many = module.define("too_many", odd & (several | !inside));
        [(odd | located) & !too_many, too_many.into()]
    }

    /// Defines whether any of `bits` is high.
    fn any(&self, built: &mut Built, name: &str, comment: &str, bits: &[Expr]) -> Signal {
        let mut any = tree(Gate::Or, bits.to_vec(), lut_width(self.style));
        match self.style.preserve {
            true => any = built.add_level(comment, vec![any]).remove(0),
            false => built.module.section(comment),
        }
        built.module.define(name, any)
    }

    /// A level at which Yosys must stop in a wide field.
    fn apart(&self, built: &mut Built, name: &str, comment: &str, terms: Vec<Expr>) -> Vec<Expr> {
        if self.style.preserve || self.field.width() <= WIDEST_WHOLE {
            return self.level(built, name, comment, terms);
        }
        built.module.section(comment);
        wires::set_apart(built, name, terms)
    }

    fn level(&self, built: &mut Built, name: &str, comment: &str, terms: Vec<Expr>) -> Vec<Expr> {
        if self.style.preserve && !terms.is_empty() {
            return built.add_level(comment, terms);
        }
        built.module.section(comment);
        if terms.is_empty() { terms } else { built.module.define_bits(name, terms).bits() }
    }
}

/// Whether the flags need only be right for as many errors as the code's design promises.
fn has_lenient_flags(code: &BlockCode) -> bool {
    let designed = code.corrects + usize::from(code.family.has_overall_parity());
    code.lenient
        && code.detects() == designed
        && !code.flags_stuck_words
        && code.address.width() == 0
}

/// Gates are grouped as LUTs of four would be, which leaves synthesis balanced trees.
fn lut_width(style: Style) -> usize {
    style.target.fan_in().max(4)
}

/// `gate` over `terms`, in brackets of up to `width`. Synthesis would leave a chain of XORs deep.
fn tree(gate: Gate, mut terms: Vec<Expr>, width: usize) -> Expr {
    let bracket = |terms: &[Expr]| match terms {
        [only] => only.clone(),
        _ => Expr::Gate(gate, terms.to_vec()),
    };
    while terms.len() > 1 {
        terms = terms.chunks(width).map(bracket).collect();
    }
    terms.remove(0)
}

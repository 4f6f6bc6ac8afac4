//! Parity checks: which bits each covers, and their sum.

use itertools::Itertools;

use super::linear::Linear;
use super::working::{Working, digit};
use crate::bits::Bits;
use crate::spec::BitOrder;
use crate::spec::block::Family;
use crate::text::{count, paragraph, ranges};

/// A wider word gets a list for each check in place of a column for each bit.
const WIDEST_GRID: usize = 24;

/// One check's line.
struct Row {
    label: String,
    covered: Bits,
    sum: String,
}

impl Linear<'_> {
    pub fn define_checks(&self, working: &mut Working) {
        working.say(format!(
            "d0 and up are the data bits, and the others the check bits. The ones under each check \
             must be {} in number. Check i gives bit i of the syndrome.",
            self.parity().0
        ));
        let row = |(check, covered): (usize, &Bits)| Row {
            label: format!("check {check}"),
            covered: covered.clone(),
            sum: String::new(),
        };
        let rows = self.code.checker.rows().iter().enumerate().map(row).collect_vec();
        self.show(working, &rows, None, |_| "x".to_owned());
    }

    pub fn encode_by_checks(&self, working: &mut Working, plain: &Bits) {
        working.say(format!(
            "Put the data bits in their places. Each check bit then makes the number of ones in \
             its row {}:",
            self.parity().0
        ));
        let row = |(check, (mask, &own)): (usize, (&Bits, &usize))| {
            let covered = mask ^ &Bits::unit(mask.width(), own);
            let ones = count((&covered & plain).weight(), "one");
            let sum = format!("{ones}: {} = {}", self.role(own), digit(plain.get(own)));
            Row { label: format!("check {check}"), covered, sum }
        };
        let checks = self.code.checker.rows().iter().zip(&self.code.check_positions);
        let rows = checks.enumerate().map(row).collect_vec();
        let is_check = |bit: usize| self.code.check_positions.contains(&bit);
        let data = |bit: usize| if is_check(bit) { "?".to_owned() } else { digit(plain.get(bit)) };
        self.show(working, &rows, Some(("data", &data)), |bit| digit(plain.get(bit)));
    }

    pub fn decode_by_checks(&self, working: &mut Working, plain: &Bits) {
        let (wanted, remainder) = self.parity();
        working.say(format!("Count the ones under each check. It passes if they are {wanted}:"));
        let row = |(check, covered): (usize, &Bits)| {
            let ones = (covered & plain).weight();
            let verdict = if ones % 2 == remainder { "passes" } else { "fails" };
            let bit = digit(ones % 2 != remainder);
            let sum = format!("{}: {verdict}, s{check} = {bit}", count(ones, "one"));
            Row { label: format!("check {check}"), covered: covered.clone(), sum }
        };
        let rows = self.code.checker.rows().iter().enumerate().map(row).collect_vec();
        let value = |bit: usize| digit(plain.get(bit));
        self.show(working, &rows, Some(("word", &value)), value);
    }

    fn parity(&self) -> (&'static str, usize) {
        match self.code.family {
            Family::Parity { odd: true, .. } => ("odd", 1),
            _ => ("even", 0),
        }
    }

    fn show(
        &self,
        working: &mut Working,
        rows: &[Row],
        word: Option<(&str, &dyn Fn(usize) -> String)>,
        covered: impl Fn(usize) -> String,
    ) {
        let width = self.code.code_width();
        if width > WIDEST_GRID {
            return self.list(working, rows);
        }
        let mut bits = (0..width).collect_vec();
        if self.order == BitOrder::MsbFirst {
            bits.reverse();
        }
        let line = |label: &str, cell: &dyn Fn(usize) -> String, end: &str| {
            let cells = bits.iter().map(|&bit| format!("{:>1$}", cell(bit), self.role(bit).len()));
            vec![label.to_owned(), cells.collect_vec().join(" "), end.to_owned()]
        };
        let first = self.code.family.first_position();
        let number = |bit: usize| (first.unwrap_or(0) + bit).to_string();
        let mut lines = vec![
            line(if first.is_some() { "position" } else { "code bit" }, &number, ""),
            line("role", &|bit| self.role(bit), ""),
        ];
        lines.extend(word.map(|(label, cell)| line(label, cell, "")));
        for row in rows {
            let cell = |bit| if row.covered.get(bit) { covered(bit) } else { ".".to_owned() };
            lines.push(line(&row.label, &cell, &row.sum));
        }
        working.table(&lines);
    }

    fn list(&self, working: &mut Working, rows: &[Row]) {
        let first = self.code.family.first_position();
        let noun = if first.is_some() { "positions" } else { "code bits" };
        let numbers = |bits: &mut dyn Iterator<Item = usize>| {
            ranges(bits.map(|bit| first.unwrap_or(0) + bit))
        };
        let checks =
            self.code.check_positions.iter().map(|bit| first.unwrap_or(0) + bit).join(", ");
        let mut lines =
            paragraph(&format!("The check bits are {noun} {checks}, and the data fills the rest."));
        for row in rows {
            let covered = numbers(&mut row.covered.indices());
            lines.extend(paragraph(&format!("{} covers {noun} {covered}", row.label)));
            lines.extend((!row.sum.is_empty()).then(|| format!("    {}", row.sum)));
        }
        working.figure(lines);
    }
}

//! Joins the gates in GHDL's Verilog into expressions. It gives each gate and each bit that is read
//! a wire of its own, and those wires would take most of Yosys's time.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// `verilog` without GHDL's own wires of one bit that are read only once. Each is written out where
/// it was read, which must be a place that does not widen it.
pub fn joined(verilog: &str) -> String {
    verilog.split_inclusive("\nendmodule").map(joined_module).collect()
}

fn joined_module(module: &str) -> String {
    let is_position = |line: &&str| line.starts_with("  /* ") && line.ends_with(" */");
    let lines = module.split('\n').filter(|line| !is_position(line)).collect_vec();
    let bits: FxHashSet<&str> = lines.iter().filter_map(|line| declared_bit(line)).collect();
    let parsed = lines.iter().map(|line| Assignment::parse(line, &bits)).collect_vec();

    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    let words = lines.iter().flat_map(|line| line.split(|letter| !is_in_name(letter)));
    words.filter(|word| is_ghdls(word)).for_each(|word| *mentions.entry(word).or_default() += 1);
    let read: FxHashSet<&str> = parsed.iter().flatten().flat_map(Assignment::operands).collect();
    // Its declaration, its driver and its reader.
    let is_spare =
        |name| bits.contains(name) && read.contains(name) && mentions.get(name) == Some(&3);
    let spare = parsed.iter().flatten().filter(|it| is_spare(it.target));
    let spare: Spare = spare.map(|it| (it.target, &it.value)).collect();

    let rewritten = |(line, parsed): (&&str, &Option<Assignment>)| match parsed {
        Some(Assignment { target, .. }) if spare.contains_key(target) => None,
        Some(Assignment { target, value }) => {
            Some(format!("  assign {target} = {};", value.text(&spare)))
        }
        None if declared_bit(line).is_some_and(|name| spare.contains_key(name)) => None,
        None => Some((*line).to_owned()),
    };
    lines.iter().zip(&parsed).filter_map(rewritten).join("\n")
}

type Spare<'a> = FxHashMap<&'a str, &'a Value<'a>>;

struct Assignment<'a> {
    target: &'a str,
    value: Value<'a>,
}

enum Value<'a> {
    /// A wire of one bit, or one bit of a vector.
    Bit(&'a str),
    Not(&'a str),
    Gate(&'a str, &'a str, &'a str),
    Concatenation(Vec<&'a str>),
}

impl<'a> Assignment<'a> {
    /// `bits` are the wires of one bit. Only a concatenation may have others.
    fn parse(line: &'a str, bits: &FxHashSet<&str>) -> Option<Self> {
        let line = line.strip_suffix(" // (signal)").unwrap_or(line);
        let (target, text) =
            line.strip_prefix("  assign ")?.strip_suffix(';')?.split_once(" = ")?;
        if let Some(parts) = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            let parts = parts.split(", ").collect_vec();
            let is_plain = !bits.contains(target) && parts.iter().all(|part| is_name(part));
            return is_plain.then_some(Self { target, value: Value::Concatenation(parts) });
        }
        let value = match text.split(' ').collect_vec()[..] {
            [one, gate @ ("&" | "|" | "^"), other]
                if bits.contains(one) && bits.contains(other) =>
            {
                Value::Gate(one, gate, other)
            }
            [only] if bits.contains(only) || is_bit_of_vector(only) => Value::Bit(only),
            [only] => Value::Not(only.strip_prefix('~').filter(|name| bits.contains(name))?),
            _ => return None,
        };
        bits.contains(target).then_some(Self { target, value })
    }

    fn operands(&self) -> Vec<&'a str> {
        match self.value {
            Value::Bit(only) | Value::Not(only) => vec![only],
            Value::Gate(one, _, other) => vec![one, other],
            Value::Concatenation(ref parts) => parts.clone(),
        }
    }
}

impl Value<'_> {
    fn text(&self, spare: &Spare) -> String {
        let text =
            |name: &str| spare.get(name).map_or_else(|| name.to_owned(), |it| it.text(spare));
        match self {
            Self::Bit(only) => text(only),
            Self::Not(only) => format!("(~{})", text(only)),
            Self::Gate(one, gate, other) => format!("({} {gate} {})", text(one), text(other)),
            Self::Concatenation(parts) => {
                format!("{{{}}}", parts.iter().map(|part| text(part)).join(", "))
            }
        }
    }
}

fn declared_bit(line: &str) -> Option<&str> {
    line.strip_prefix("  wire ")?.strip_suffix(';').filter(|name| is_name(name))
}

fn is_bit_of_vector(text: &str) -> bool {
    let parts = text.strip_suffix(']').and_then(|rest| rest.split_once('['));
    parts.is_some_and(|(vector, index)| is_name(vector) && is_number(index))
}

/// `n12_o`, or in later versions `n12`.
fn is_ghdls(name: &str) -> bool {
    name.strip_prefix('n').is_some_and(|rest| is_number(rest.strip_suffix("_o").unwrap_or(rest)))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|letter| letter.is_ascii_digit())
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_in_name)
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    fn module(wires: &str, statements: &[&str]) -> String {
        let wires = wires.split(' ').map(|wire| format!("  wire {wire};\n")).join("");
        let statements = statements.iter().map(|it| format!("  assign {it};\n")).join("");
        format!("module m\n  wire [1:0] wide;\n{wires}{statements}endmodule\n")
    }

    #[test]
    fn gates_become_one_expression() {
        let gates = ["n1_o = a[3]", "n2_o = n1_o | t", "n3 = ~n2_o", "n4_o = n3 & t", "t = a[0]"];
        let before = module("t n1_o n2_o n3 n4_o", &[&gates[..], &["wide = {n4_o, t}"]].concat());
        let after = module("t", &["t = a[0]", "wide = {((~(a[3] | t)) & t), t}"]);
        assert_eq!(joined(&before.repeat(2)), after.repeat(2));
    }

    #[test]
    fn a_wire_stays_if_it_is_shared_widened_or_driven_twice() {
        for rest in [
            &["t = n1_o", "wide = {n1_o, t}"][..],
            &["wide = n1_o"],
            &["t = n1_o ^ wide"],
            &["t = n1_o ? a[0] : a[1]"],
            &["n1_o = a[1]", "t = n1_o"],
            &["n1_o = a[1]"],
        ] {
            let text = module("t n1_o", &[&["n1_o = a[0]"], rest].concat());
            assert_eq!(joined(&text), text);
        }
    }
}

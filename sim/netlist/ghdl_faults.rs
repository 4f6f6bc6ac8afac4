//! Mends or refuses what GHDL's synthesis is known to get wrong.
//!
//! Its Verilog is wrong in several known ways, which are mended here. In GHDL 2 a constant wider
//! than 32 bits is a string, and a `when others` is left out; its VHDL netlist is right, and has the
//! same names. Up to GHDL 4 or 5 an arithmetic shift is a logical one, and a slice with a variable index
//! runs the wrong way. Against faults that are not known, every proof of VHDL is also checked by
//! simulating the source.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::sim::process;
use crate::sim::sources::Sources;
use crate::sim::tools::{Installed, Tool};
use crate::text::pattern;

const USE_NEWER: &str = "use GHDL 3.0 or newer; the fault is in its synthesis, not in the VHDL";

fn loses_constants(ghdl: &Installed) -> bool {
    ["0.", "1.", "2."].iter().any(|old| ghdl.version.starts_with(old))
}

/// A constant that is lost may also be an aggregate or a computed value, which the text does not
/// show. So any zero of such a width in the `raw` netlist may stand for something else.
pub fn doubtful_zero(raw: impl FnOnce() -> Result<String>) -> Result<Option<Error>> {
    static ZERO: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b([1-9][0-9]*)'uh0+\b"));
    let ghdl = Tool::Ghdl.find()?;
    if !loses_constants(ghdl) {
        return Ok(None);
    }
    let raw = raw()?;
    let mut widths = ZERO.captures_iter(&raw).filter_map(|found| found[1].parse::<usize>().ok());
    let width = widths.find(|&width| Bits::unit(width, width - 1).is_lost_by_ghdl());
    Ok(width.map(|width| {
        Error::tool(format!(
            "the synthesised circuit equals the model, but it has a zero of {width} bits, which {} \
             also makes of some other constants",
            ghdl.label()
        ))
        .fix(USE_NEWER)
    }))
}

/// Refuses a literal that this GHDL would turn into zero, which leaves nothing to mend.
pub fn check_constants(sources: &Sources) -> Result<()> {
    static LITERAL: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"--.*|([xX]?)"([0-9a-fA-F_]{16,})""#));
    let ghdl = Tool::Ghdl.find()?;
    if !loses_constants(ghdl) {
        return Ok(());
    }
    for name in &sources.names {
        let text = std::fs::read(sources.dir().join(name)).map_err(process::scratch_error)?;
        let text = String::from_utf8_lossy(&text);
        for found in LITERAL.captures_iter(&text).filter(|found| found.get(2).is_some()) {
            let digits = found[2].replace('_', "");
            let value = if found[1].is_empty() {
                Bits::from_binary(&digits)
            } else {
                Bits::from_hex(&digits)
            };
            if value.is_some_and(|value| value.is_lost_by_ghdl()) {
                let line = 1 + text[..found.get_match().start()].matches('\n').count();
                return Err(Error::tool(format!(
                    "{name}:{line}: {} synthesises the constant {} as zero",
                    ghdl.label(),
                    &found[0]
                ))
                .fix(USE_NEWER));
            }
        }
    }
    Ok(())
}

/// GHDL pads a negative integer that is wider than 32 bits with zeros. Its `raw` netlist tells such
/// a constant from one that has those zeros; if there are both, neither is trusted.
pub fn sign_extended(verilog: &str, raw: impl FnOnce() -> Result<String>) -> Result<String> {
    static PADDED: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b(\d+)'b0+(1[01]{31})\b"));
    if !PADDED.is_match(verilog) {
        return Ok(verilog.to_owned());
    }
    let raw = raw()?;
    let extend = |found: &Captures| {
        let (width, low) = (&found[1], &found[2]);
        let value = u32::from_str_radix(low, 2).unwrap_or_default();
        let (signed, plain): (Vec<&str>, Vec<&str>) = (raw.lines())
            .filter(|line| line.contains(&value.to_string()) && !line.contains("w32}"))
            .partition(|line| line.contains("const_SB32"));
        let is_plain_too = !plain.is_empty() || raw.contains(&format!("{width}'uh{value:x}"));
        match (signed.is_empty(), is_plain_too) {
            (true, _) => found[0].to_owned(),
            (false, false) => format!("{{{{{width} - 32{{1'b1}}}}, 32'b{low}}}"),
            (false, true) => format!("{width}'bx"),
        }
    };
    Ok(PADDED.replace_all(verilog, extend).into_owned())
}

/// `vhdl` gives the same netlist as VHDL.
pub fn mended(verilog: &str, vhdl: impl FnOnce() -> Result<String>) -> Result<String> {
    static STRING: LazyLock<Regex> = LazyLock::new(|| pattern(r#""([01XZxz]+)""#));
    static REWRITES: LazyLock<Vec<(Regex, &str)>> = LazyLock::new(|| {
        let rewrites = [
            (r"(\$signed\([^()]*\)) >> ", "$1 >>> "),
            (r" -: (\d+\]; //\(dyn_extract\))", " +: $1"),
            (r"(?m)^( +\w+ \[\S+ \+ \d+) -: (\d+)\] ", "$1 +: $2 + 1] "),
            // `abs`, `minimum` and `maximum` are written as VHDL.
            (
                r"(\w+) <= std_logic_vector\(abs (\$signed\(\S+\))\);",
                "assign $1 = $2 < 0 ? -$2 : $2;",
            ),
            (r"(\w+) <= (\S+) when (\S+ [<>] \S+) else (\S+);", "assign $1 = $3 ? $2 : $4;"),
            // A clock edge that is used as a value.
            (r"= 1'b0; // (?:pos|neg)edge", "= 1'bx;"),
        ];
        rewrites.into_iter().map(|(wrong, right)| (pattern(wrong), right)).collect()
    });
    static CASE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^( +\d+'b[01]+: (\w+) <?= .*;\n)( +endcase)"));
    static SELECT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"with \S+ select (\w+) <=[^;]*\n +([^;\n]+) when others;"));

    let mut text = verilog.to_owned();
    for (wrong, right) in REWRITES.iter() {
        text = wrong.replace_all(&text, *right).into_owned();
    }
    if CASE.is_match(&text) {
        let vhdl = vhdl()?;
        let defaults: HashMap<&str, &str> = SELECT
            .captures_iter(&vhdl)
            .map(|found| found.extract().1)
            .map(|[net, value]| (net, value))
            .collect();
        let with_default = |case: &Captures| {
            let net = &case[2];
            // A default that cannot be recovered is X, so no proof can rest on it.
            let value = defaults
                .get(net)
                .and_then(|value| as_verilog(value))
                .unwrap_or_else(|| "'bx".to_owned());
            format!("{}      default: {net} <= {value};\n{}", &case[1], &case[3])
        };
        text = CASE.replace_all(&text, with_default).into_owned();
    }
    Ok(STRING
        .replace_all(&with_short_labels(&text), |bits: &Captures| {
            format!("{}'b{}", bits[1].len(), &bits[1])
        })
        .into_owned())
}

/// A selection of n rows is a `case` with n labels of n bits, each with a single 1. Yosys takes
/// minutes and gigabytes over a thousand of those, so each becomes the name of its bit.
fn with_short_labels(verilog: &str) -> Cow<'_, str> {
    const MOST_LONG_LABELS: usize = 128;
    static CASE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"case \((\w+)\)\n((?: +\d+'b0*10*: .*\n)+)( +(?:default:|endcase))")
    });
    static LABEL: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?m)^( +)\d+'b0*1(0*):"));
    CASE.replace_all(verilog, |case: &Captures| {
        let (whole, [selects, rows, end]) = case.extract();
        if rows.lines().count() <= MOST_LONG_LABELS {
            return whole.to_owned();
        }
        let bit = |label: &Captures| format!("{}{selects}[{}]:", &label[1], label[2].len());
        format!("(* parallel_case *) case (1'b1)\n{}{end}", LABEL.replace_all(rows, bit))
    })
}

/// A name or a constant of GHDL's VHDL netlist.
fn as_verilog(value: &str) -> Option<String> {
    static VALUE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"^(?:(\w+|"[01XZ]+")|'([01XZ])'|\((\d+) downto 0 => '([01XZ])'\))$"#)
    });
    let found = VALUE.captures(value)?;
    Some(match (found.get(1), found.get(2)) {
        (Some(plain), _) => plain.as_str().to_owned(),
        (_, Some(bit)) => format!("1'b{}", bit.as_str()),
        _ => format!("{{{} + 1{{1'b{}}}}}", &found[3], &found[4]),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_selection_of_single_bits_gets_short_labels() {
        let case = |rows: usize, last: &str| {
            let row = |bit| format!("  {rows}'b{}: y <= v{bit};\n", Bits::unit(rows, bit));
            format!("case (s)\n{}{last}  endcase\n", (0..rows).map(row).collect::<String>())
        };
        let short = with_short_labels(&case(200, "  default: y <= d;\n")).into_owned();
        assert!(short.starts_with("(* parallel_case *) case (1'b1)\n  s[0]: y <= v0;\n"));
        assert!(short.ends_with("  s[199]: y <= v199;\n  default: y <= d;\n  endcase\n"));
        for other in [case(8, ""), case(200, "  200'b11: y <= both;\n")] {
            assert_eq!(with_short_labels(&other), other);
        }
    }
}

//! The table of extras: the further blocks that the key `extras` may list.

use super::codes::CodeName::{self, Block, Convolutional, Crc};
use super::codes::Codes::{self, Linear, Only};
use super::codes::FamilyName::{Bch, Cyclic, Golay, Parity, ReedSolomon};
use super::value::Field;
use crate::error::Result;
use crate::text::alternatives;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Ram,
    Fifo,
    Stream,
    Parallel,
    Assertions,
    Serial,
    Channel,
    Link,
    Edac,
    Package,
    Generic,
}

struct Row {
    extra: Extra,
    name: &'static str,
    /// What a message calls it.
    noun: &'static str,
    codes: Codes,
    is_bench: bool,
}

const fn block(extra: Extra, name: &'static str, noun: &'static str, codes: Codes) -> Row {
    Row { extra, name, noun, codes, is_bench: false }
}

const fn bench(extra: Extra, name: &'static str, noun: &'static str) -> Row {
    Row { extra, name, noun, codes: Linear, is_bench: true }
}

const TABLE: &[Row] = &[
    block(Extra::Ram, "ram", "RAM", Linear),
    block(Extra::Fifo, "fifo", "FIFO", Linear),
    block(
        Extra::Stream,
        "stream",
        "stream blocks",
        Only(&[Crc, Block(Bch), Block(ReedSolomon), Convolutional]),
    ),
    block(Extra::Parallel, "parallel", "parallel blocks", Codes::OnWords),
    block(
        Extra::Serial,
        "serial",
        "serial blocks",
        Only(&[Block(Parity), Block(Cyclic), Block(Bch), Block(Golay), Crc]),
    ),
    block(Extra::Assertions, "assertions", "assertions", Codes::OnWords),
    bench(Extra::Channel, "channel", "channel"),
    bench(Extra::Link, "link", "link"),
    bench(Extra::Edac, "edac", "EDAC chip"),
    block(Extra::Package, "package", "package", Codes::LinearOrCrc),
    block(Extra::Generic, "generic", "generic modules", Codes::All),
];

impl Extra {
    fn row(self) -> &'static Row {
        TABLE.iter().find(|row| row.extra == self).expect("each extra has a row")
    }

    /// Its name in a spec.
    pub fn key(self) -> &'static str {
        self.row().name
    }

    pub fn noun(self) -> &'static str {
        self.row().noun
    }

    /// Whether it is a teaching bench, which shows a code at work on a board.
    pub fn is_bench(self) -> bool {
        self.row().is_bench
    }
}

pub fn names() -> Vec<&'static str> {
    TABLE.iter().map(|row| row.name).collect()
}

/// `field` is the value of `extras`: one name, or a list of them.
pub fn read(field: Field, code: CodeName) -> Result<Vec<Extra>> {
    let options = Vec::from_iter(TABLE.iter().map(|row| (row.name, row)));
    let mut extras = Vec::new();
    for item in field.items().unwrap_or(vec![field]) {
        let row = item.choice(&options)?;
        if !row.codes.include(code) {
            let wanted = match row.codes {
                Only(codes) => alternatives(codes.iter().map(|code| code.name())),
                Codes::LinearOrCrc => "a linear code, such as `code: secded`, or a CRC".to_owned(),
                Linear => "a linear code, such as `code: secded`".to_owned(),
                Codes::All | Codes::OnWords => "a block code, such as `code: secded`".to_owned(),
            };
            let (typed, code) = (item.text()?, code.name());
            return Err(item
                .error(format!("the extra `{typed}` does not apply to `code: {code}`"))
                .fix(format!("remove it, or use {wanted}")));
        }
        if !extras.contains(&row.extra) {
            extras.push(row.extra);
        }
    }
    Ok(extras)
}

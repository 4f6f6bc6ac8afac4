//! The ports that each block must have. They are stated here, apart from the circuits, so that a
//! circuit with a wrong port fails.

use crate::bits::Bits;
use crate::code::Code;
use crate::design::Design;

/// A block of a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Encoder,
    Syndrome,
    Corrector,
    Decoder,
    Step,
    Engine,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Encoder => "encoder",
            Self::Syndrome => "syndrome",
            Self::Corrector => "corrector",
            Self::Decoder => "decoder",
            Self::Step => "step",
            Self::Engine => "engine",
        }
    }
}

/// The type of a port. Verilog has only the first two, and does not tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinType {
    Wire,
    Vector,
    Unsigned,
    Signed,
    Bit,
    BitVector,
}

impl PinType {
    pub fn of_vhdl(name: &str) -> Option<Self> {
        Some(match name {
            "std_logic" | "std_ulogic" => Self::Wire,
            "std_logic_vector" | "std_ulogic_vector" => Self::Vector,
            "unsigned" => Self::Unsigned,
            "signed" => Self::Signed,
            "bit" => Self::Bit,
            "bit_vector" => Self::BitVector,
            _ => return None,
        })
    }

    pub fn is_vector(self) -> bool {
        !matches!(self, Self::Wire | Self::Bit)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    pub name: String,
    pub width: usize,
    pub ty: PinType,
}

impl Pin {
    pub fn vector(name: &str, width: usize) -> Self {
        Self { name: name.to_owned(), width, ty: PinType::Vector }
    }

    pub fn wire(name: &str) -> Self {
        Self { name: name.to_owned(), width: 1, ty: PinType::Wire }
    }

    /// A value on it, for people.
    pub fn show(&self, value: &Bits) -> String {
        if self.ty.is_vector() { value.to_hex() } else { value.to_string() }
    }
}

/// A module as seen from outside.
#[derive(Clone, Debug)]
pub struct Block {
    pub role: Role,
    pub module: String,
    /// The values of its parameters or generics.
    pub parameters: Vec<(String, String)>,
    /// For someone else's engine that has no `start_i`: that input stays low.
    pub lacks_start: bool,
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
}

pub fn total_width(pins: &[Pin]) -> usize {
    pins.iter().map(|pin| pin.width).sum()
}

/// Cuts `word` into one value for each pin, the first pin's from bit 0.
pub fn split(word: &Bits, pins: &[Pin]) -> Vec<Bits> {
    let cut = |low: &mut usize, pin: &Pin| {
        *low += pin.width;
        Some(word.slice(*low - pin.width..*low))
    };
    pins.iter().scan(0, cut).collect()
}

pub fn blocks(design: &Design) -> Vec<Block> {
    let block = |role: Role, inputs: &[&Pin], outputs: &[&Pin]| Block {
        role,
        module: format!("{}_{}", design.name(), role.name()),
        parameters: Vec::new(),
        lacks_start: false,
        inputs: inputs.iter().copied().cloned().collect(),
        outputs: outputs.iter().copied().cloned().collect(),
    };
    let pair =
        |name: &str, width| ["i", "o"].map(|side| Pin::vector(&format!("{name}_{side}"), width));
    let [data_i, data_o] = &pair("data", design.data_width());
    match &design.code {
        Code::Block(code) => {
            let [code_i, code_o] = &pair("code", code.code_width());
            let [syndrome_i, syndrome_o] = &pair("syndrome", code.check_width());
            let flags = [Pin::wire("corrected_o"), Pin::wire("uncorrectable_o")];
            let verdict: Vec<&Pin> =
                flags.iter().chain(code.corrected_code.then_some(code_o)).collect();
            vec![
                block(Role::Encoder, &[data_i], &[code_o]),
                block(Role::Syndrome, &[code_i], &[syndrome_o]),
                block(Role::Corrector, &[code_i, syndrome_i], &[&[data_o], &verdict[..]].concat()),
                block(Role::Decoder, &[code_i], &[&[data_o, syndrome_o], &verdict[..]].concat()),
            ]
        }
        Code::Crc(code) => {
            let [crc_i, crc_o] = &pair("crc", code.width());
            let [clock, reset, start, valid] =
                &["clk_i", design.spec.reset.port(), "start_i", "valid_i"].map(Pin::wire);
            vec![
                block(Role::Step, &[crc_i, data_i], &[crc_o]),
                block(
                    Role::Engine,
                    &[clock, reset, start, valid, data_i],
                    &[crc_o, &Pin::wire("match_o")],
                ),
            ]
        }
    }
}

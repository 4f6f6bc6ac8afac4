//! A module as seen from outside: its name and its ports.

use crate::bits::Bits;

pub const CLOCK: &str = "clk_i";
pub const START: &str = "start_i";
pub const VALID: &str = "valid_i";
pub const VALID_OUT: &str = "valid_o";
pub const ENABLE: &str = "enable_i";
/// Only someone else's engine has it. It marks a message's last word, which alone may be short.
pub const LAST: &str = "last_i";

/// A way in which someone else's engine may promise less than ours, or frame a message otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Proviso {
    StartWithWord,
    NoEmptyWord,
    ResultAfterWord,
    ResultWhileValid,
}

impl Proviso {
    pub const ALL: [Self; 4] =
        [Self::StartWithWord, Self::NoEmptyWord, Self::ResultAfterWord, Self::ResultWhileValid];

    /// The pins that it may be written on.
    pub fn pins(self) -> &'static [&'static str] {
        match self {
            Self::StartWithWord => &[START],
            Self::NoEmptyWord => &["keep_i"],
            Self::ResultAfterWord | Self::ResultWhileValid => &["crc_o", "sum_o"],
        }
    }

    /// What follows the port in `--port`.
    pub fn words(self) -> &'static str {
        match self {
            Self::StartWithWord => "when valid_i",
            Self::NoEmptyWord => "except 0",
            Self::ResultAfterWord => "after valid_i",
            Self::ResultWhileValid => "when valid_o",
        }
    }

    /// What it means for a claim.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::StartWithWord => "start_i counts only with valid_i",
            Self::NoEmptyWord => "keep_i is never 0",
            Self::ResultAfterWord => "the result counts only once its message has a word",
            Self::ResultWhileValid => "the result counts only while valid_o marks it",
        }
    }
}

/// The type of a port. Verilog has only the first two, and does not tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinType {
    Wire,
    Vector,
    /// Any other array of `std_logic`, with the indices of its ends.
    Array {
        left: i64,
        right: i64,
    },
    Bit,
    BitVector {
        left: i64,
        right: i64,
    },
    Boolean,
    Integer,
    /// Among the outputs: tri-state pins, and the level on them.
    Bus,
    /// Among the inputs, but no port: the levels to which resistors pull a bus. So a bus that is
    /// off shows them, and one that is driven does not.
    Pull,
}

impl PinType {
    pub fn is_vector(self) -> bool {
        !matches!(self, Self::Wire | Self::Bit | Self::Boolean)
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

    /// `NAME_i` and `NAME_o`.
    pub fn pair(name: &str, width: usize) -> [Self; 2] {
        ["i", "o"].map(|side| Self::vector(&format!("{name}_{side}"), width))
    }

    /// The resistors on this bus.
    pub fn pull(&self) -> Self {
        Self { name: format!("{}_pull", self.name), width: self.width, ty: PinType::Pull }
    }

    /// A value on it, for people.
    pub fn show(&self, value: &Bits) -> String {
        if self.ty.is_vector() { value.to_hex() } else { value.to_string() }
    }
}

/// A module as seen from outside.
#[derive(Clone, Debug)]
pub struct Block {
    /// The name of its kind, such as "encoder".
    pub kind: &'static str,
    pub module: String,
    /// The inputs that someone else's module lacks, each with the value that it keeps. That of a
    /// reset is whether it acts.
    pub held: Vec<(String, Bits)>,
    pub provisos: Vec<Proviso>,
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
}

impl Block {
    pub fn has_input(&self, name: &str) -> bool {
        self.inputs.iter().any(|pin| pin.name == name)
    }

    pub fn has_output(&self, name: &str) -> bool {
        self.outputs.iter().any(|pin| pin.name == name)
    }

    pub fn held(&self, input: &str) -> Option<&Bits> {
        self.held.iter().find(|(name, _)| name == input).map(|(_, value)| value)
    }

    pub fn lacks(&self, input: &str) -> bool {
        self.held(input).is_some()
    }

    pub fn assumes(&self, proviso: Proviso) -> bool {
        self.provisos.contains(&proviso)
    }

    /// Whether it has tri-state pins.
    pub fn has_bus(&self) -> bool {
        self.outputs.iter().any(|pin| pin.ty == PinType::Bus)
    }

    pub fn is_clocked(&self) -> bool {
        self.has_input(CLOCK)
    }

    /// "a = 0x1, b = 0".
    pub fn show_inputs(&self, values: &[Bits]) -> String {
        let shown = |(pin, value): (&Pin, _)| format!("{} = {}", pin.name, pin.show(value));
        self.inputs.iter().zip(values).map(shown).collect::<Vec<_>>().join(", ")
    }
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

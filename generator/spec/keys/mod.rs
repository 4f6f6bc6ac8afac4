//! The table of a spec's keys. A key's row gives its parsing, its line in `eccrtl list keys` and
//! its part of the schema. Code names a key by the row's constant.

mod types;

use self::types::*;
pub use self::types::{HasDefault, Key, Parse};
use super::choices::{
    BitOrder, ByteOrder, Contents, Decoding, Effort, End, Goal, RamStyle, Signalling, Structure,
    SymbolBasis, Target,
};
use super::codes::CodeName::{Block, Checksum, Convolutional, Crc, WeightedSum};
use super::codes::Codes::{All, Linear, LinearOrCrc, OnWords, Only};
use super::codes::FamilyName::*;
use super::extras::{self, Extra};
use super::limits::*;
use super::value::same_word;
use super::{catalogue, codes};

/// Makes a constant of each row, and [`ALL`] of them in order.
macro_rules! table {
    ($($constant:ident: $ty:ty = $key:expr;)*) => {
        $(pub const $constant: &Key<$ty> = &$key;)*
        pub const ALL: &[&Key] = &[$($constant),*];
    };
}

const ENDS: Choice<End> = Choice(&[("msb", End::Msb), ("lsb", End::Lsb)]);
const SIDEBAND: CountOr = CountOr(0..=MAX_SIDEBAND_WIDTH, 0);
const MEMORIES: &[Extra] = &[Extra::Ram, Extra::Fifo];

table! {
    NAME: Identifier = key("name", All, Identifier,
        "start of every module's name; the file's stem by default");
    CODE: Listed = key("code", All, Listed(codes::names),
        "the family of the code");
    DATA_WIDTH: OneOrList<Number> = key("data_width", All, OneOrList(Number),
        "data bits per word, or a list of widths");
    BIT_ORDER: Choice<BitOrder> = key("bit_order", OnWords,
        Choice(&[("msb-first", BitOrder::MsbFirst), ("lsb-first", BitOrder::LsbFirst)]),
        "{choices}: how words are written as 0 and 1");

    // Any block code.
    CHECK_BITS: Choice<End> = key("check_bits", Linear, ENDS,
        "{choices}: where a systematic code's check bits sit");
    INVERT: BitPattern = key("invert", Linear, BitPattern,
        "a mask of the check bits to invert, auto, or erased");
    XOR_MASK: BitPattern = key("xor_mask", Linear, BitPattern,
        "a mask XORed onto the whole codeword");
    CORRECT: Number = key("correct", Linear, Number,
        "errors to correct; 0 only detects");
    CORRECTED_CODE: Flag = key("corrected_code", OnWords, Flag,
        "{choices}: also give the mended codeword, code_o");
    DECODE: Choice<Decoding> = key("decode", Linear, Choice(&[("strict", Decoding::Strict),
        ("minimal", Decoding::Minimal), ("lenient", Decoding::Lenient)]),
        "{choices}: whether errors beyond the code's promise have a defined result");
    LANES: CountOr = key("lanes", Linear, CountOr(1..=MAX_CODEWORDS, 1),
        "codewords side by side; data_width is the total");
    INTERLEAVE: CountOr = key("interleave", Linear, CountOr(1..=MAX_CODEWORDS, 1),
        "codewords whose bits take turns, against bursts");
    ADDRESS_WIDTH: CountOr = key("address_width", Linear, CountOr(0..=MAX_ADDRESS_WIDTH, 0),
        "bits of address_i that the check bits also cover; {default} (none) by default");
    LABELS: BitLabels = key("labels", Linear, BitLabels,
        "what the working and the sheets call the data, check and syndrome bits");

    // The families of block codes.
    PARITY: Choice<bool> = key("parity", Only(&[Block(Parity)]),
        Choice(&[("even", false), ("odd", true)]),
        "{choices}");
    GROUP: Count = key("group", Only(&[Block(Parity)]), Count(1..=MAX_BLOCK_DATA_WIDTH),
        "data bits per check bit; the whole word by default");
    STRUCTURE: Choice<Structure> = key("structure", Only(&[Block(Parity)]),
        Choice(&[("tree", Structure::Tree), ("chain", Structure::Chain)]),
        "{choices}: how the XOR gates are arranged");
    PROTECTION: Choice<bool> = key("protection", Only(&[Block(Hamming)]),
        Choice(&[("sec", false), ("secded", true)]),
        "{choices}");
    LAYOUT: Choice<bool> = key("layout", Only(&[Block(Hamming)]),
        Choice(&[("classic", true), ("systematic", false)]),
        "{choices}");
    OVERALL_PARITY: Choice<End> = key("overall_parity", Only(&[Block(Hamming)]), ENDS,
        "{choices}: where SEC-DED's extra bit sits");
    MASKS: List<BitPattern> = key("masks", Only(&[Block(Matrix)]), List(BitPattern),
        "per check bit, a number or a list of data bit indices");
    GENERATOR_MATRIX: BitMatrix = key("generator_matrix", Only(&[Block(Matrix)]), BitMatrix,
        "G as a book, MATLAB or NumPy prints it, in place of masks");
    CHECK_MATRIX: BitMatrix = key("check_matrix", Only(&[Block(Matrix)]), BitMatrix,
        "H likewise; its top row gives the syndrome's top bit");
    CHECK_POSITIONS: List<Number> = key("check_positions", Only(&[Block(Matrix)]), List(Number),
        "each check bit's index in the codeword");
    POLYNOMIAL: BitPattern = key("polynomial", Only(&[Block(Cyclic), Crc]), BitPattern,
        "x^4 + x + 1, [4, 1, 0], 10011, or hex with width").also_spelt("poly");
    WIDTH: Number = key("width", Only(&[Block(Cyclic), Crc, Checksum]), Number,
        "the degree of the polynomial, or the bits of a sum");
    ENCODER: Choice<bool> = key("encoder", Linear, Choice(&[("xor", false), ("rom", true)]),
        "{choices}: equations, or a table of all codewords");
    FIELD_POLYNOMIAL: BitPattern = key("field_polynomial", Only(&[Block(Bch), Block(ReedSolomon)]),
        BitPattern,
        "a primitive polynomial, with its top term");
    EXTENDED: Flag = key("extended", Only(&[Block(Bch), Block(Golay)]), Flag,
        "{choices}: add an overall parity bit at code[0]");
    REFLECT: Flag = key("reflect", Only(&[Block(Cyclic), Block(Bch), Block(Golay)]), Flag,
        "{choices}: mirror the codeword, so that bit 0 is sent first");
    STREAM_WIDTH: CountOr = key("stream_width", Only(&[Block(Bch)]),
        CountOr(1..=MAX_STREAM_WIDTH, 8),
        "bits a clock of the streamed codec; {default} by default");
    ROWS: Count = key("rows", Only(&[Block(Product)]), Count(1..=MAX_CHECK_BITS),
        "rows of data bits");
    COLUMNS: Count = key("columns", Only(&[Block(Product)]), Count(1..=MAX_CHECK_BITS),
        "data bits in a row");
    SYMBOL_WIDTH: CountOr = key("symbol_width", Only(&[Block(ReedSolomon)]),
        CountOr(3..=MAX_SYMBOL_WIDTH, 8),
        "bits in a symbol; {default} by default");
    DATA_SYMBOLS: Number = key("data_symbols", Only(&[Block(ReedSolomon), WeightedSum]), Number,
        "data symbols in a codeword");
    CHECK_SYMBOLS: Count = key("check_symbols", Only(&[Block(ReedSolomon)]),
        Count(1..=MAX_CHECK_SYMBOLS),
        "check symbols; two for each error");
    FIRST_ROOT: Number = key("first_root", Only(&[Block(ReedSolomon)]), Number,
        "the roots are alpha^(root_step*(first_root+i)); 0 by default");
    ROOT_STEP: Number = key("root_step", Only(&[Block(ReedSolomon)]), Number,
        "see first_root; 1 by default");
    SYMBOL_BASIS: Choice<SymbolBasis> = key("symbol_basis", Only(&[Block(ReedSolomon)]),
        Choice(&[("polynomial", SymbolBasis::Polynomial), ("ccsds", SymbolBasis::Ccsds)]),
        "{choices}: how symbols are written; ccsds is that standard's dual basis");
    SYMBOL_INTERLEAVE: CountOr = key("symbol_interleave", Only(&[Block(ReedSolomon)]),
        CountOr(1..=MAX_SYMBOL_INTERLEAVE, 1),
        "codewords whose symbols take turns, against bursts");
    SYMBOLS_PER_CLOCK: CountOr = key("symbols_per_clock", Only(&[Block(ReedSolomon)]),
        CountOr(1..=MAX_SYMBOLS_PER_CLOCK, 1),
        "symbols in a word of the streamed codec; {default} by default");
    ERASURES: Flag = key("erasures", Only(&[Block(ReedSolomon)]), Flag,
        "{choices}: the stream decoder's erased_i marks symbols that may be wrong");

    // Convolutional codes.
    CONSTRAINT_LENGTH: Count = key("constraint_length", Only(&[Convolutional]), Count(3..=9),
        "K: the input bits that an output depends on, from 3 to 9");
    GENERATORS: OneOrList<BitPattern> =
        key("generators", Only(&[Convolutional]), OneOrList(BitPattern),
        "two or three, in octal; the top bit takes the newest input");
    INVERT_OUTPUTS: OneOrList<Text> =
        key("invert_outputs", Only(&[Convolutional]), OneOrList(Text),
        "G1, G2 or G3, or a list: the outputs that are sent inverted");
    PUNCTURE: BitMatrix = key("puncture", Only(&[Convolutional]), BitMatrix,
        "a row for each generator, with 1 for a bit that is sent");
    SOFT_BITS: CountOr = key("soft_bits", Only(&[Convolutional]), CountOr(1..=8, 1),
        "bits of each received level; {default} (hard decisions) by default");
    TRACEBACK: Number = key("traceback", Only(&[Convolutional]), Number,
        "later steps that the decoder sees before it decides on a bit");

    // CRCs. The synonyms are the catalogue's.
    PRESET: Listed = key("preset", Only(&[Crc]), Listed(catalogue::names),
        "a name or alias from the CRC catalogue; the next keys change its parameters");
    INIT: BitPattern = key("init", Only(&[Crc]), BitPattern,
        "the register before a message, unreflected; 0 by default");
    REFLECT_IN: Flag = key("reflect_in", Only(&[Crc]), Flag,
        "{choices}: take each byte from bit 0").also_spelt("refin");
    REFLECT_OUT: Flag = key("reflect_out", Only(&[Crc]), Flag,
        "{choices}: reflect the result").also_spelt("refout");
    XOR_OUT: BitPattern = key("xor_out", Only(&[Crc]), BitPattern,
        "a mask XORed onto the result; 0 by default");
    CHECK: BitPattern = key("check", Only(&[Crc]), BitPattern,
        "the CRC of the text 123456789; the spec is refused if it differs");
    RESIDUE: BitPattern = key("residue", Only(&[Crc]), BitPattern,
        "the catalogue's residue; the spec is refused if it differs");
    BYTE_ORDER: Choice<ByteOrder> = key("byte_order", Only(&[Crc]),
        Choice(&[("little", ByteOrder::Little), ("big", ByteOrder::Big)]),
        "{choices}: which byte of data_i comes first");
    CRC_LANES: CountOr = key("crc_lanes", Only(&[Crc]), CountOr(1..=MAX_CHECK_BITS, 1),
        "lines of a bus, each with its own CRC; bit i of data_i is on line i mod this");
    KEEP: Flag = key("keep", Only(&[Crc]), Flag,
        "{choices}: keep_i marks the bytes of a short last word");
    INIT_PORT: Flag = key("init_port", Only(&[Crc]), Flag,
        "{choices}: a message starts from init_i, which is written as init is");

    // The circuit around the code.
    LATENCY: CountOr = key("latency", All, CountOr(0..=MAX_LATENCY, 0),
        "register stages; {default} by default");
    CLOCK_ENABLE: Flag = key("clock_enable", All, Flag,
        "{choices}: enable_i stalls the registers");
    HANDSHAKE: Choice<bool> = key("handshake", All, Choice(&[("valid", false), ("ready", true)]),
        "{choices}: ready gives a pipelined encoder and decoder ready_i and ready_o");
    EXTRAS: OneOrList<Listed> = key("extras", All, OneOrList(Listed(extras::names)),
        "a list of further blocks: {choices}");
    SIGNALLING: Choice<Signalling> = key("signalling", Linear,
        Choice(&[("binary", Signalling::Binary), ("quasi-ternary", Signalling::QuasiTernary)]),
        "{choices}: how the link carries a bit").only_with(&[Extra::Link]);
    OPTIMIZE: Choice<Goal> = key("optimize", All,
        Choice(&[("area", Goal::Area), ("speed", Goal::Speed), ("none", Goal::None)]),
        "{choices}: the circuit's structure, never its function").also_spelt("optimise");
    EFFORT: Choice<Effort> = key("effort", LinearOrCrc,
        Choice(&[("normal", Effort::Normal), ("high", Effort::High)]),
        "{choices}: high searches longer for fewer cells");
    DEPTH_LIMIT: Count = key("max_depth", LinearOrCrc, Count(1..=MAX_LEVELS),
        "the most levels of cells that a network of XORs may have");
    TARGET: Choice<Target> = key("target", All,
        Choice(&[("lut4", Target::Lut4), ("lut6", Target::Lut6), ("gates", Target::Gates)]),
        "{choices}: the cell that the structure is sized for");
    PRESERVE: Flag = key("preserve", All, Flag,
        "{choices}: mark the structure so that synthesis keeps it");
    RESET: Choice<bool> = key("reset", All, Choice(&[("sync", false), ("async", true)]),
        "{choices}, for blocks with registers");
    RESET_ACTIVE: Choice<bool> = key("reset_active", All, Choice(&[("high", false), ("low", true)]),
        "{choices}; low renames rst_i to rst_ni");
    RENAME: NewNames = key("rename", All, NewNames,
        "a map of ports, blocks or DATA_WIDTH to other names for them");

    // The files.
    HEADER: Text = key("header", All, Text,
        "comment lines for the very top of each file, such as a licence");
    TIMESCALE: Text = key("timescale", All, Text,
        "the Verilog's unit and precision of time, such as 1ns/1ps; none by default");

    // Streams.
    USER_WIDTH: CountOr = key("user_width", All, SIDEBAND,
        "bits of tuser, whose bit 0 marks a bad frame; {default} (none) by default");
    ID_WIDTH: CountOr = key("id_width", All, SIDEBAND,
        "bits of tid; {default} (none) by default");
    DEST_WIDTH: CountOr = key("dest_width", All, SIDEBAND,
        "bits of tdest; {default} (none) by default");
    REGISTERED: Flag = key("registered", All, Flag,
        "{choices}: no output of a block with a ready depends on an input within the clock");
    FRAMING: Choice<bool> = key("framing", Only(&[Block(Bch), Block(ReedSolomon)]),
        Choice(&[("count", false), ("last", true)]),
        "{choices}: last makes a streamed codec obey s_axis_tlast");
    STREAM_LATENCY: CountOr = key("stream_latency", Only(&[Block(Bch), Block(ReedSolomon)]),
        CountOr(0..=MAX_STREAM_LATENCY, 0),
        "further register stages in the streamed decoder; {default} by default");
    WHOLE_BYTES: Flag = key("whole_bytes", All, Flag, "{choices}: pads tdata to whole bytes");
    TKEEP: Choice<bool> = key("tkeep", Only(&[Crc]), Choice(&[("always", true), ("auto", false)]),
        "{choices}: auto leaves tkeep out on a bus of one byte").only_with(&[Extra::Stream]);

    // The RAM and the FIFO.
    DEPTH: CountOr = key("depth", Linear, CountOr(1..=MAX_DEPTH, 1024),
        "words in the RAM or FIFO; {default} by default").only_with(MEMORIES);
    CLOCKS: CountOr = key("clocks", Linear, CountOr(1..=2, 1),
        "1, or 2 for a dual RAM or FIFO that is written and read on unrelated clocks")
        .only_with(MEMORIES);
    STORAGE: Choice<bool> = key("storage", Linear,
        Choice(&[("inferred", false), ("external", true)]),
        "{choices}: external brings the array's ports out, for an SRAM macro").only_with(MEMORIES);
    RAM_STYLE: Choice<RamStyle> = key("ram_style", Linear,
        Choice(&[("auto", RamStyle::Auto), ("block", RamStyle::Block), ("lut", RamStyle::Lut)]),
        "{choices}: what synthesis is to make the array of").only_with(MEMORIES);

    // The RAM.
    RAM_PORTS: Choice<bool> = key("ram_ports", Linear, Choice(&[("single", false), ("dual", true)]),
        "{choices}: dual has a write port and a read port").only_with(&[Extra::Ram]);
    CONTENTS: Choice<Contents> = key("contents", Linear,
        Choice(&[
            ("codewords", Contents::Codewords),
            ("unknown", Contents::Unknown),
            ("sweep", Contents::Sweep),
        ]),
        "{choices}: initial values, none, or zeros written after each reset")
        .only_with(&[Extra::Ram]);
    BYTE_WRITES: Flag = key("byte_writes", Linear, Flag,
        "{choices}: the RAM's strobe_i picks the bytes to write").only_with(&[Extra::Ram]);
    WRITE_BACK: Flag = key("write_back", Linear, Flag,
        "{choices}: a read that corrects a word also mends it in the RAM").only_with(&[Extra::Ram]);
    SCRUB_INTERVAL: CountOr = key("scrub_interval", Linear, CountOr(0..=MAX_SCRUB_INTERVAL, 0),
        "clocks between the RAM's background checks; {default} (none) by default")
        .only_with(&[Extra::Ram]);
    SCRUB_PRIORITY: Choice<bool> = key("scrub_priority", Linear,
        Choice(&[("low", false), ("high", true)]),
        "{choices}: a scrub waits for an idle cycle, or makes requests wait")
        .only_with(&[Extra::Ram]);
    FATAL_LOG: Flag = key("fatal_log", Linear, Flag,
        "{choices}: fatal_o and fatal_address_o keep the RAM's first uncorrectable error")
        .only_with(&[Extra::Ram]);
    COUNTER_WIDTH: CountOr = key("counter_width", Linear, CountOr(1..=MAX_COUNTER_WIDTH, 8),
        "bits in each of the RAM's error counters; {default} by default").only_with(&[Extra::Ram]);

    // RTL that eccrtl did not write.
    IMPLEMENTATIONS: OneOrList<Implementation> =
        key("implementations", All, OneOrList(Implementation),
        "a list of outside modules, which `eccrtl equiv` proves equal to their blocks");
}

/// The key that a user means by `typed`.
pub fn find(typed: &str) -> Option<&'static Key> {
    let is_typed = |name: &str| same_word(name, typed);
    ALL.iter().copied().find(|key| is_typed(key.name) || key.synonym.is_some_and(is_typed))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_finds_its_own_row_and_each_help_is_filled_in() {
        for (index, key) in ALL.iter().enumerate() {
            for spelling in std::iter::once(key.name).chain(key.synonym) {
                assert_eq!(find(&spelling.to_uppercase()).unwrap().name, key.name);
            }
            assert!(ALL[..index].iter().all(|other| other.name != key.name), "{key} has two rows");
            assert!(!key.help().contains('{'), "the type of {key} cannot fill in its help");
        }
    }
}

//! Runs generated RTL on given inputs with benches of the tests' own, apart from `eccrtl verify`.

use eccrtl::{Bits, Design, GeneratedFile, Language};
use itertools::Itertools;

use super::{Folder, Run};

/// A port's name and width. A width of 0 stands for a single wire.
pub type Port<'a> = (&'a str, usize);

/// The outputs of `block` after each step of inputs, which must be the same in both languages.
pub fn simulate(
    design: &Design,
    block: &str,
    inputs: &[Port],
    outputs: &[Port],
    steps: &[Vec<Bits>],
) -> Vec<Vec<Bits>> {
    let bench = Bench { module: format!("{}_{block}", design.name()), inputs, outputs, steps };
    let [verilog, vhdl] =
        Language::RTL.map(|language| bench.run(&design.files(&[language]).unwrap()));
    assert_eq!(verilog, vhdl, "{design:?}");
    assert_eq!(verilog.len(), steps.len());
    verilog
}

pub struct Bench<'a> {
    pub module: String,
    pub inputs: &'a [Port<'a>],
    pub outputs: &'a [Port<'a>],
    pub steps: &'a [Vec<Bits>],
}

impl Bench<'_> {
    /// The outputs after each step. A step with an unknown output is left empty.
    pub fn run(&self, files: &[GeneratedFile]) -> Vec<Vec<Bits>> {
        let folder = Folder::new();
        files.iter().for_each(|file| folder.write(&file.file_name(), &file.text));
        let names = files.iter().map(GeneratedFile::file_name).join(" ");
        let (text, script) = match files[0].language {
            Language::Verilog => (
                self.verilog(),
                format!("TMPDIR=. iverilog -s tb -o tb {names} tb.txt && vvp -n tb"),
            ),
            _ => (
                self.vhdl(),
                format!(
                    "ghdl -a --std=08 {names} tb.txt && ghdl --elab-run --std=08 tb \
                     --ieee-asserts=disable"
                ),
            ),
        };
        folder.write("tb.txt", text);
        let run = Run::of(folder.command("sh").args(["-c", &script])).exits(0);
        let words = |line: &str| line.split(' ').map(Bits::from_binary).collect::<Option<Vec<_>>>();
        run.stdout.lines().map(|line| words(line).unwrap_or_default()).collect()
    }

    fn ports(&self) -> impl Iterator<Item = &Port<'_>> {
        self.inputs.iter().chain(self.outputs)
    }

    fn verilog(&self) -> String {
        let declare = |kind: &str, ports: &[Port]| {
            ports
                .iter()
                .map(|(name, width)| format!("{kind} [{}:0] {name};", width.max(&1) - 1))
                .join("\n")
        };
        let ties = self.ports().map(|(name, _)| format!(".{name}({name})")).join(", ");
        let show = format!(
            "#1 $display(\"{}\", {});",
            self.outputs.iter().map(|_| "%b").join(" "),
            self.outputs.iter().map(|port| port.0).join(", ")
        );
        let step = |values: &Vec<Bits>| {
            self.inputs
                .iter()
                .zip(values)
                .map(|((name, _), value)| format!("{name} = {}'b{value};", value.width()))
                .join(" ")
                + &show
        };
        let (registers, wires, steps) = (
            declare("reg", self.inputs),
            declare("wire", self.outputs),
            self.steps.iter().map(step).join("\n"),
        );
        format!(
            "module tb;\n{registers}\n{wires}\n{} dut({ties});\ninitial \
             begin\n{steps}\nend\nendmodule\n",
            self.module
        )
    }

    fn vhdl(&self) -> String {
        let declare = |(name, width): &Port| match width {
            0 => format!("signal {name} : std_logic;"),
            _ => format!("signal {name} : std_logic_vector({} downto 0);", width - 1),
        };
        let ties = self.ports().map(|(name, _)| format!("{name} => {name}")).join(", ");
        let shown =
            self.outputs.iter().map(|(name, _)| format!("to_string({name})")).join(" & ' ' & ");
        let set = |((name, width), value): (&Port, &Bits)| match width {
            0 => format!("{name} <= '{value}';"),
            _ => format!("{name} <= \"{value}\";"),
        };
        let step = |values: &Vec<Bits>| {
            self.inputs.iter().zip(values).map(set).join(" ")
                + &format!(" wait for 1 ns; write(output, {shown} & LF);")
        };
        let (signals, steps) =
            (self.ports().map(declare).join("\n"), self.steps.iter().map(step).join("\n"));
        format!(
            "library ieee; use ieee.std_logic_1164.all; use std.textio.all;\nentity tb is \
             end;\narchitecture sim of tb is\n{signals}\n\
             begin\ndut : entity work.{} port map ({ties});\nprocess begin\n{steps}\nwait; end \
             process;\nend;\n",
            self.module
        )
    }
}

/// The decoder's data, syndrome, `corrected_o` and `uncorrectable_o` for each word.
pub fn decode_in_rtl(design: &Design, words: &[Bits]) -> Vec<(Bits, Bits, bool, bool)> {
    let (k, n) = (design.data_width(), words[0].width());
    let outputs =
        [("data_o", k), ("syndrome_o", n - k), ("corrected_o", 0), ("uncorrectable_o", 0)];
    let steps = words.iter().map(|word| vec![word.clone()]).collect_vec();
    let results = simulate(design, "decoder", &[("code_i", n)], &outputs, &steps);
    results
        .into_iter()
        .map(|out| (out[0].clone(), out[1].clone(), out[2].get(0), out[3].get(0)))
        .collect()
}

/// The engine's `crc_o` and `match_o` after each message of `data_i` words. They follow each
/// other with no idle cycle.
pub fn crc_in_rtl(design: &Design, width: usize, messages: &[Vec<Bits>]) -> Vec<(Bits, bool)> {
    let cycle = |reset: bool, start: bool, word: &Bits| {
        [false, true].map(|clock| {
            [clock, reset, start, !reset]
                .map(Bits::from)
                .into_iter()
                .chain([word.clone()])
                .collect_vec()
        })
    };
    let mut steps = cycle(true, false, &messages[0][0]).to_vec();
    let mut ends = Vec::new();
    for message in messages {
        steps.extend(
            message.iter().enumerate().flat_map(|(index, word)| cycle(false, index == 0, word)),
        );
        ends.push(steps.len() - 1);
    }
    let inputs = [
        ("clk_i", 0),
        ("rst_i", 0),
        ("start_i", 0),
        ("valid_i", 0),
        ("data_i", design.data_width()),
    ];
    let results = simulate(design, "engine", &inputs, &[("crc_o", width), ("match_o", 0)], &steps);
    ends.into_iter().map(|end| (results[end][0].clone(), results[end][1].get(0))).collect()
}

pub fn byte_words(bytes: &[u8]) -> Vec<Bits> {
    bytes.iter().map(|&byte| Bits::from_u128(8, byte.into())).collect()
}

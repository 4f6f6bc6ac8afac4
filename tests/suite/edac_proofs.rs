//! `prove` and `equiv` on the EDAC core and chip.

use crate::support::{Folder, Run};

const SMALL: &str = "code: secded, data_width: 8, extras: [edac]";

#[test]
fn core_and_chip_are_proved_for_any_layout() {
    for (keys, languages) in [
        ("code: hamming, protection: secded, data_width: 3, invert: 0x3", "verilog,vhdl"),
        ("code: secded, data_width: 8, lanes: 2, interleave: 2, check_bits: lsb", "verilog"),
    ] {
        let folder = Folder::with_spec(&format!("{keys}, extras: [edac]"));
        folder.run(&format!("prove t.yaml --lang {languages}")).exits(0).says("each pin is");
    }
}

/// `equiv` on one block with its edited files, which spares the proofs of the others.
fn edited(block: &str, file: &str, edits: &[(&str, &str)]) -> Run {
    let folder = Folder::with_spec(SMALL);
    folder.run("generate t.yaml").exits(0);
    edits.iter().for_each(|(from, to)| folder.edit(&format!("rtl/t_{file}"), from, to));
    let list = if file.ends_with(".v") { "verilog" } else { "vhdl" };
    folder.run(&format!("equiv t.yaml --block {block} --top t_{block} -f rtl/t_{list}.f"))
}

#[test]
fn a_broken_core_is_different() {
    for (file, from, to) in [
        ("edac.v", "~mode_i[1] & mode_i[0]", "mode_i[0]"),
        // It misses one word in 8,192.
        ("edac.v", "~mode_i[1] & mode_i[0]", "mode_i == 1 && {check_i, data_i} != 13'h15a7"),
        ("edac.vhd", "not result_syndrome", "result_syndrome"),
    ] {
        edited("edac", file, &[(from, to)]).exits(1).says("confirmed in");
    }
}

#[test]
fn a_bus_that_is_wrongly_on_or_off_is_different() {
    let pin = "data_out[3], data_oe";
    for (file, from, to) in [
        ("chip.v", pin, "data_out[3], data_oe | &mode_i & data_out == 8'h5a"),
        ("chip.v", pin, "data_out[3], data_oe & data_out != 8'h5a"),
        ("chip.v", pin, "1'b0, data_oe & ~data_out[3]"),
        ("chip.vhd", "(others => 'Z')", "(others => '1')"),
        ("chip.vhd", "check_oe = '1'", "check_oe = '1' and mode_i(1) = '0'"),
    ] {
        edited("chip", file, &[(from, to)]).exits(1);
    }
}

#[test]
fn what_the_levels_cannot_show_is_never_proved() {
    let gate = "bufif1 (data_io[3], data_out[3], data_oe);";
    let twice = format!("{gate} {gate}");
    let off_at_first = "reg seen = 0; always @(posedge clk_i) if (mode_i == 1) seen <= 1;
        bufif1 (data_io[3], data_out[3], data_oe & seen);";
    let unknown = "assign data_io[3] = data_oe ? data_out[3] : &mode_i & data_out == 8'h5a ? 1'bx \
                   : 1'bz;";
    let chained = "wire w; bufif1 (w, data_out[3], data_oe);
        bufif1 (data_io[3], w, data_oe | &mode_i & data_out == 8'h5a);";
    // In one state it drives the level that another pin has while that is off.
    let copied = "reg level; always @* level = data_io[3];
        assign data_io[3] = data_oe ? data_out[3] : 1'bz;
        assign data_io[2] = &mode_i & data_out == 8'h5a ? level : data_oe ? data_out[2] : 1'bz;";
    let other = "bufif1 (data_io[2], data_out[2], data_oe);";
    edited("chip", "chip.v", &[(gate, copied), (other, "")]).exits(1);
    for to in [&twice, off_at_first, unknown, chained] {
        edited("chip", "chip.v", &[(gate, to)]).does_not_pass();
    }
    let read = "data_in <= to_x01(data_io);";
    let twice = format!("{read} data_io <= data_out when data_oe = '1' else (others => 'Z');");
    edited("chip", "chip.vhd", &[(read, &twice)]).does_not_pass();
    edited("chip", "chip.vhd", &[(read, "data_in <= data_io;")]).exits(3).says("to_x01");
}

#[test]
fn someone_elses_chip_is_compared_with_the_chip_alone() {
    let folder =
        Folder::with_spec("code: hamming, protection: secded, data_width: 1, extras: edac");
    // The code repeats its one bit four times.
    folder.write(
        "m.v",
        "module m(input clk, input [1:0] s, inout [3:0] bus, output sef, def);
        reg [3:0] q; always @(posedge clk) if (s == 1) q <= bus;
        wire [2:0] syndrome = {^q, q[2] ^ q[0], q[1] ^ q[0]};
        assign bus[0] = s == 2 ? q[0] ^ &syndrome : 1'bz;
        assign bus[3:1] = s[0] ? 3'bzzz : s[1] ? ~syndrome : {3{bus[0]}};
        assign sef = s[1] & |syndrome, def = sef & ~syndrome[2];
        endmodule",
    );
    let equiv = |options: &str| folder.run(&format!("equiv t.yaml --top m --rtl m.v {options}"));
    let chip = "--block chip --port clk_i=clk --port mode_i=s --port sef_o=sef --port def_o=def";
    equiv(&format!("{chip} --port data_io=bus[0] --port check_io=bus[3:1]")).exits(0);
    equiv(&format!("{chip} --port data_io=bus[1] --port check_io={{bus[3:2],bus[0]}}")).exits(1);
    equiv(&format!("{chip} --port data_io=sef")).exits(2).says("is a tri-state bus");
    equiv("--block edac").exits(3).says("the port bus is bidirectional");
    folder.run("identify --top m --rtl m.v").exits(3).says("the port bus is bidirectional");
}

//! Times eccrtl's proofs beside Yosys `sat` and ABC `cec`. Each gets the same pair: a generated
//! block and a behavioural description of it. eccrtl proves both equal to the spec.

mod support;

use support::{LIMIT_SECONDS, Workspace};

const SECDED: &str = "code: hamming, protection: secded, overall_parity: lsb";

fn main() {
    println!(
        "| pair | `eccrtl equiv`, both sides | Yosys `sat` | ABC `cec` | `eccrtl prove`, all \
         blocks, both languages |"
    );
    println!("|---|---|---|---|---|");
    for (title, keys, width, block) in [
        ("CRC-32 step, 512 bits", "code: crc, preset: CRC-32", 512, "step"),
        ("SEC-DED decoder, 64 bits", SECDED, 64, "decoder"),
        ("SEC-DED decoder, 1,024 bits", SECDED, 1024, "decoder"),
    ] {
        let work = Workspace::new();
        work.write("m.yaml", &format!("{{{keys}, data_width: {width}}}"));
        work.write("golden.v", include_str!("golden.v"));
        work.run("eccrtl generate m.yaml -o .");

        let equiv = format!("eccrtl equiv m.yaml --block {block} --top");
        let ours = format!(
            "{equiv} m_{block} --rtl m_*.v && {equiv} golden_{block} --param K={width} --rtl \
             golden.v"
        );
        let read = format!(
            "read_verilog golden.v m_*.v; chparam -set K {width} golden_{block}; hierarchy; proc; \
             flatten"
        );
        let sat = format!(
            "yosys -p '{read}; miter -equiv -flatten -make_assert golden_{block} m_{block} miter; \
             sat -verify -prove-asserts miter'"
        );
        let export = |module: &str| {
            format!(
                "yosys -q -p '{read}; hierarchy -top {module}; techmap; opt_clean; write_blif \
                 {module}.blif'"
            )
        };
        let (golden, generated) = (format!("golden_{block}"), format!("m_{block}"));
        let cec = format!(
            "{} && {} && yosys-abc -c 'cec -T {LIMIT_SECONDS} {golden}.blif {generated}.blif'",
            export(&golden),
            export(&generated)
        );

        let cells = [
            (&*ours, "PROVED"),
            (&sat, "SUCCESS"),
            (&cec, "are equivalent"),
            ("eccrtl prove m.yaml --dir .", "PROVED"),
        ];
        println!(
            "| {title} | {} |",
            cells.map(|(line, success)| work.timed(line, success)).join(" | ")
        );
    }
}

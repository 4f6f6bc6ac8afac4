//! Area and speed of the streamed codecs, as the tables of `docs/streamed.md` and
//! `docs/line-rate.md`.

mod support;

use support::Workspace;

fn main() {
    let workspace = Workspace::new();
    for (name, spec) in [
        ("dvb_204_188", include_str!("../../specs/dvb_204_188.yaml")),
        ("rs_255_223", include_str!("../../specs/rs_255_223.yaml")),
        ("ccsds", include_str!("../../specs/ccsds.yaml")),
        ("flash_sector", include_str!("../../specs/flash_sector.yaml")),
    ] {
        workspace.write(&format!("{name}.yaml"), spec);
        println!("{}", workspace.run(&format!("eccrtl synth {name}.yaml")));
    }
    println!("With erasures:");
    println!("{}", workspace.run("eccrtl synth dvb_204_188.yaml --set erasures=true"));
    println!("With further stages:");
    for name in ["dvb_204_188", "flash_sector"] {
        println!("{}", workspace.run(&format!("eccrtl synth {name}.yaml --set stream_latency=4")));
    }
    for symbols in [1, 2, 4, 10, 20] {
        println!("With {symbols} symbols a clock:");
        let keys = format!("--set stream_latency=1 --set symbols_per_clock={symbols}");
        let placing = if symbols == 4 { "" } else { " --no-fmax" };
        println!("{}", workspace.run(&format!("eccrtl synth dvb_204_188.yaml {keys}{placing}")));
    }
    println!("On a 7-series:");
    println!("{}", workspace.run("eccrtl synth dvb_204_188.yaml --target xc7"));
    println!("The code for which bch_verilog publishes figures, with 12 errors:");
    println!("{}", workspace.run("eccrtl synth flash_sector.yaml --set correct=12 --target xc7"));
}

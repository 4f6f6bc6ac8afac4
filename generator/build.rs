//! The binary embeds the examples and the boards, so adding or removing one must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=specs");
    println!("cargo::rerun-if-changed=boards");
    // WebAssembly gets 1 MiB of stack unless it asks for what Linux gives.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-bins=-zstack-size={}", 8 << 20);
        // This makes the module smaller, but does not go with debugging information.
        if std::env::var("DEBUG").is_ok_and(|debug| debug == "false") {
            println!("cargo::rustc-link-arg-bins=--compress-relocations");
        }
    }
}

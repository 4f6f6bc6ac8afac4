//! The binary embeds the examples and the boards, so adding or removing one must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=specs");
    println!("cargo::rerun-if-changed=boards");
}

//! Rebuilds the crate when an example spec or a board is added or removed, since the binary embeds them.

fn main() {
    println!("cargo::rerun-if-changed=specs");
    println!("cargo::rerun-if-changed=boards");
}

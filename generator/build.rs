//! Rebuilds the crate when an example spec is added or removed, since the binary embeds them.

fn main() {
    println!("cargo::rerun-if-changed=specs");
}

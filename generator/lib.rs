//! Turns a few lines of YAML into Verilog and VHDL for error-correcting codes and CRCs, and checks
//! that RTL against a reference model.
//!
//! # In a build script
//!
//! [`generate`] needs no other program, and leaves unchanged files untouched. Turn the default
//! [features](#features) off, and Cargo compiles only the generator.
//!
//! ```toml
//! [build-dependencies]
//! eccrtl = { path = "../eccrtl", default-features = false }
//! ```
//!
//! ```no_run
//! // build.rs
//! fn main() -> eccrtl::Result<()> {
//!     println!("cargo::rerun-if-changed=specs");
//!     let out_dir = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
//!     let designs = eccrtl::load(["specs"])?;
//!     eccrtl::generate(&designs, out_dir, &eccrtl::Language::RTL)?;
//!     Ok(())
//! }
//! ```
//!
//! # RTL and the model in memory
//!
//! ```
//! use eccrtl::{Bits, Language, Loader, Model, Status};
//!
//! let spec = "{code: hamming, protection: sec, data_width: 8}";
//! let design = &Loader::new().parse("byte.yaml", spec)?[0];
//! let files = design.files(&[Language::Verilog])?;
//! assert_eq!(files[0].file_name(), "byte_encoder.v");
//!
//! let Model::Block(model) = design.model() else { unreachable!() };
//! let mut word = model.encode(&Bits::from_u128(8, 0xa5));
//! assert_eq!(word.to_hex(), "0xa27");
//! word.flip(5);
//! assert_eq!(model.decode(&word).status, Status::Corrected);
//! # Ok::<(), eccrtl::Error>(())
//! ```
//!
//! # Checking RTL
//!
//! ```no_run
//! # #[cfg(feature = "checks")] {
//! let mut options = eccrtl::CheckOptions::default();
//! options.dir = Some("rtl".into());
//! let checks = eccrtl::verify(&eccrtl::load(["specs"])?, &options)?;
//! assert!(checks.iter().all(eccrtl::Check::passed));
//! # }
//! # Ok::<(), eccrtl::Error>(())
//! ```
//!
//! # Features
//!
//! Loading specs, generating files and the reference models need no feature. Both of these are on
//! by default:
//!
//! - `checks` adds `verify`, `prove`, `equiv` and `identify`, and their types. The four run other
//!   programs, so WebAssembly lacks them.
//! - `cli` adds the `eccrtl` command, and turns on `checks`.

// Shared modules hold items that only the command uses. The full build still finds dead code.
#![cfg_attr(any(not(feature = "cli"), target_family = "wasm"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod analysis;
mod bits;
mod circuit;
#[cfg(feature = "cli")]
mod cli;
mod code;
mod design;
mod error;
#[cfg(feature = "cli")]
mod exercises;
#[cfg(feature = "cli")]
mod explain;
#[cfg(feature = "cli")]
mod export;
mod hdl;
#[cfg(feature = "cli")]
mod image;
mod ir;
#[cfg(feature = "cli")]
mod lab;
mod math;
mod optimize;
mod output;
mod properties;
#[cfg(feature = "cli")]
mod protect;
mod random;
mod rename;
#[cfg(feature = "cli")]
mod report;
mod samples;
#[path = "../sim/mod.rs"]
mod sim;
#[cfg(feature = "cli")]
mod skeleton;
mod software;
mod spec;
mod text;
mod width_list;
mod word;

use std::path::{Path, PathBuf};

pub use crate::bits::Bits;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::cli::main as run_command_line;
pub use crate::design::{Design, Loader};
pub use crate::error::{Error, ErrorKind, Result};
pub use crate::hdl::Language;
pub use crate::output::GeneratedFile;
#[cfg(all(feature = "checks", not(target_family = "wasm")))]
pub use crate::sim::foreign::{ForeignRtl, Identified, equiv, identify};
pub use crate::sim::model::{
    BlockModel, ChecksumModel, ConvolutionalModel, CrcModel, Decoded, Model, Status,
};
#[cfg(feature = "checks")]
pub use crate::sim::runner::CheckOptions;
#[cfg(feature = "checks")]
pub use crate::sim::verdict::{Check, Method, Mismatch, OutputValues, Verdict};

/// The designs in spec files and in folders of them. [`Loader`] can also override keys.
pub fn load<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Vec<Design>> {
    Loader::new().load(paths)
}

/// Writes the RTL of `designs` into `dir`, and returns the paths in an order fit for compiling.
///
/// Unchanged files are not touched, and a file that eccrtl did not write is never replaced. The
/// generic modules of a spec need all its widths, so one such design brings the others with it.
pub fn generate(
    designs: &[Design],
    dir: impl AsRef<Path>,
    languages: &[Language],
) -> Result<Vec<PathBuf>> {
    let written = output::write_files(dir.as_ref(), &design::files_of(designs, languages)?)?;
    Ok(written.into_iter().map(|(path, _)| path).collect())
}

/// Co-simulates each block of `designs` against the reference model, in Verilator and GHDL.
///
/// `Ok` only means that the checks ran: look at each one's verdict.
#[cfg(all(feature = "checks", not(target_family = "wasm")))]
pub fn verify(designs: &[Design], options: &CheckOptions) -> Result<Vec<Check>> {
    sim::cosim::verify(designs, options, &sim::runner::Unobserved)
}

/// Proves each block of `designs` equal to the reference model for every input, through Yosys.
///
/// `Ok` only means that the checks ran: look at each one's verdict.
#[cfg(all(feature = "checks", not(target_family = "wasm")))]
pub fn prove(designs: &[Design], options: &CheckOptions) -> Result<Vec<Check>> {
    sim::prove::prove(designs, options, &sim::runner::Unobserved)
}

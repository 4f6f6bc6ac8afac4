//! The printers: from the IR to text.

mod clocked;
mod layout;
mod memory;
pub mod names;
mod verilog;
mod vhdl;

use std::fmt;

use crate::error::Result;
use crate::ir::Module;

/// A language that RTL is printed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Verilog-2001.
    Verilog,
    /// VHDL that is valid as 93 and as 2008.
    Vhdl,
}

impl Language {
    /// Verilog and VHDL.
    pub const RTL: [Self; 2] = [Self::Verilog, Self::Vhdl];

    /// The ending of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Verilog => "v",
            Self::Vhdl => "vhd",
        }
    }

    /// Its name on the command line and in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Verilog => "verilog",
            Self::Vhdl => "vhdl",
        }
    }

    /// What starts a comment that runs to the end of the line.
    pub(crate) fn comment_marker(self) -> &'static str {
        match self {
            Self::Verilog => "//",
            Self::Vhdl => "--",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Verilog => "Verilog",
            Self::Vhdl => "VHDL",
        })
    }
}

/// The comment at the top of a file.
pub struct Header {
    pub title: String,
    /// Where the file came from. It is printed as it is, in every language.
    pub origin: Vec<String>,
    pub description: Vec<String>,
}

/// The text of the file that holds `module`.
pub fn print(module: &Module, header: &Header, language: Language) -> Result<String> {
    let mut text = match language {
        Language::Verilog => verilog::print(module, header),
        Language::Vhdl => vhdl::print(module, header),
    }?;
    text.push('\n');
    Ok(text)
}

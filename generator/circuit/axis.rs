//! The ports of an AXI4-Stream, on either side of a block.

use crate::ir::{Module, Signal, Type};

#[derive(Clone, Copy)]
pub enum Side {
    Input,
    Output,
}

impl Side {
    /// Declares a port that the stream's source drives, such as `s_axis_tdata` for "data".
    pub fn forward(self, module: &mut Module, name: &str, ty: Type, comment: &str) -> Signal {
        match self {
            Self::Input => module.input(&format!("s_axis_t{name}"), ty, comment),
            Self::Output => module.output(&format!("m_axis_t{name}"), ty, comment),
        }
    }

    pub fn valid(self, module: &mut Module) -> Signal {
        self.forward(module, "valid", Type::Bit, "a word is offered")
    }

    pub fn ready(self, module: &mut Module) -> Signal {
        let comment = "an offered word is taken";
        match self {
            Self::Input => module.output("s_axis_tready", Type::Bit, comment),
            Self::Output => module.input("m_axis_tready", Type::Bit, comment),
        }
    }
}

//! Resolved codes: their sizes, layout, matrices and promises.

pub mod address;
mod addressing;
mod bch;
pub mod block;
pub mod convolutional;
pub mod crc;
mod daec;
pub mod distance;
mod edac;
mod family;
mod hamming;
mod hsiao;
pub mod other_doubles;
mod pasted;
pub mod patterns;
pub mod reed_solomon;
pub mod reflection;
mod refusals;
pub mod trapping;

use self::block::BlockCode;
use self::crc::CrcCode;
use crate::error::Result;
use crate::spec::checksum::Checksum;
use crate::spec::convolutional::Convolutional;
use crate::spec::weighted_sum::WeightedSum;
use crate::spec::{Kind, Spec};

#[derive(Clone, Debug)]
pub enum Code {
    Block(Box<BlockCode>),
    Crc(CrcCode),
    Checksum(Checksum),
    WeightedSum(WeightedSum),
    Convolutional(Convolutional),
}

impl Code {
    /// Builds the code of `spec`, or says why it cannot do what the spec asks.
    pub fn resolve(spec: &Spec) -> Result<Self> {
        Ok(match &spec.kind {
            Kind::Block(block) => {
                let code = addressing::cover(spec, block)?.with_inversions(spec, block)?;
                edac::check(spec, &code)?;
                Self::Block(Box::new(code))
            }
            Kind::Crc(crc) => {
                CrcCode::check_stated_values(spec, crc)?;
                Self::Crc(CrcCode::new(crc, spec.data_width))
            }
            Kind::Checksum(checksum) => Self::Checksum(*checksum),
            Kind::WeightedSum(code) => Self::WeightedSum(*code),
            Kind::Convolutional(code) => {
                convolutional::check(spec, code)?;
                Self::Convolutional(code.clone())
            }
        })
    }

    /// "Hamming (12,8)", "CRC-32/ISO-HDLC on 8 bits".
    pub fn title(&self) -> String {
        match self {
            Self::Block(code) => code.title(),
            Self::Crc(code) => code.title(),
            Self::Checksum(code) => code.title(),
            Self::WeightedSum(code) => code.title(),
            Self::Convolutional(code) => code.title(),
        }
    }
}

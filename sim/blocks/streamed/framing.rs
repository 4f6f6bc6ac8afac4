//! How a codeword is cut into words.

use crate::bits::Bits;
use crate::design::Design;
use crate::random::Random;
use crate::sim::blocks::kind::{Target, block_code, block_model};
use crate::sim::contract::Values;
use crate::sim::model::{BlockModel, Model};
use crate::spec::stream::StreamSpec;

pub const ERASED: &str = "erased_i";

/// A code cut into words, with padding before the data and after the check bits to fill them.
///
/// Data, codewords and words here have the bit that is sent first on top. The model and the ports of
/// a reflected code have it at bit 0.
#[derive(Clone, Copy)]
pub struct Framing<'a> {
    pub model: &'a BlockModel,
    pub width: usize,
    pub stream: StreamSpec,
    pub reflect: bool,
}

impl<'a> Framing<'a> {
    pub fn of(target: &Target<'a>) -> Self {
        Self::new(target.design, target.model)
    }

    pub fn new(design: &Design, model: &'a Model) -> Self {
        let width = block_code(design).and_then(|code| code.forms.stream_width);
        let width = width.expect("the code is streamed");
        let reflect = block_code(design).is_some_and(|code| code.reflect);
        Self { model: block_model(model), width, stream: design.spec.stream, reflect }
    }

    /// From the order of the model and the ports to the order here, or back.
    pub fn turned(self, bits: &Bits) -> Bits {
        if self.reflect { bits.reversed() } else { bits.clone() }
    }

    pub fn encode(self, data: &Bits) -> Bits {
        self.turned(&self.model.encode(&self.turned(data)))
    }

    /// The bits of a codeword that are sent inverted.
    pub fn offset(self) -> Bits {
        self.encode(&Bits::zeros(self.model.data_width()))
    }

    /// The same for each word of a block.
    pub fn masks(self) -> impl Iterator<Item = Bits> + use<> {
        self.cut(&Bits::zeros(self.trail()).joined(&self.offset()))
    }

    /// The codewords of a block, whose words take turns.
    pub fn turns(self) -> usize {
        self.model.lanes().count()
    }

    /// Whether a word is several symbols of a Reed-Solomon code.
    pub fn is_wide(self) -> bool {
        (2..self.width).contains(&self.model.codeword().symbol_width())
    }

    /// The most symbols or bits that a decoder changes in a codeword.
    pub fn mends(self) -> usize {
        match self.model.has_erasures() {
            true => self.model.codeword().check_width() / self.width,
            false => self.model.corrects(),
        }
    }

    pub fn data_words(self) -> usize {
        self.model.data_width().div_ceil(self.width)
    }

    pub fn words(self) -> usize {
        self.data_words() + self.model.check_width().div_ceil(self.width)
    }

    /// The padding after the check bits.
    pub fn trail(self) -> usize {
        self.model.check_width().next_multiple_of(self.width) - self.model.check_width()
    }

    /// The words of `bits`, from the top.
    pub fn cut(self, bits: &Bits) -> impl ExactSizeIterator<Item = Bits> + use<> {
        let (width, whole) = (self.width, bits.resized(bits.width().next_multiple_of(self.width)));
        (0..whole.width()).step_by(width).rev().map(move |low| whole.slice(low..low + width))
    }

    /// The bits of `tdata`.
    pub fn port_width(self) -> usize {
        self.stream.port_width(self.width)
    }

    /// The words on the input that carry `bits`, with noise for the padding before them and above
    /// each.
    pub fn inputs(self, bits: &Bits, random: &mut Random) -> Vec<Values> {
        let lead = random.bits(bits.width().next_multiple_of(self.width) - bits.width());
        let word = |data: Bits| {
            let above = random.bits(self.port_width() - self.width);
            vec![("s_axis_tdata", self.turned(&data).joined(&above))]
        };
        self.cut(&bits.joined(&lead)).map(word).collect()
    }
}

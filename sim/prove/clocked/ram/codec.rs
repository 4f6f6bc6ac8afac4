//! The RAM's encoder and decoder, as its contract sees them.

use itertools::Itertools;

use crate::bits::Bits;
use crate::error::Result;
use crate::hdl::Language;
use crate::sim::blocks::{decoder, encoder};
use crate::sim::interface::{Block, Pin};
use crate::sim::logic::Lit;
use crate::sim::model::BlockModel;
use crate::sim::netlist::{Part, Ternary};
use crate::sim::prove::clocked::product::Product;
use crate::sim::prove::clocked::task::Task;
use crate::sim::prove::faults::Finding;
use crate::sim::prove::subject::Subject;
use crate::sim::prove::wiring::Wiring;
use crate::sim::prove::{combinational, reference};

pub struct Codec<'a> {
    code: &'a BlockModel,
    encoder: Half,
    decoder: Half,
}

/// The encoder or the decoder.
struct Half {
    /// With only the ports that the RAM needs.
    block: Block,
    /// The instance that has been proved equal to it. The contract then takes that one's answers,
    /// and says only what it must be asked. Without one it asks the model.
    part: Option<Part>,
}

/// The flags are low unless a word was fetched.
pub struct Answer {
    pub data: Vec<Lit>,
    pub corrected: Lit,
    pub uncorrectable: Lit,
}

impl<'a> Codec<'a> {
    /// Finds and proves the two parts. Also gives a stored word on which one of them is wrong.
    pub fn of(task: Task<'a>) -> Result<(Self, Option<Bits>)> {
        let code = task.code();
        let [data_i, data_o] = Pin::pair("data", code.data_width());
        let [code_i, code_o] = Pin::pair("code", code.code_width());
        let decoded = vec![data_o, Pin::wire("corrected_o"), Pin::wire("uncorrectable_o")];
        let (encoder, data) = Half::of(task, encoder::NAME, data_i, vec![code_o])?;
        let (decoder, word) = Half::of(task, decoder::NAME, code_i, decoded)?;
        Ok((Self { code, encoder, decoder }, word.or(data.map(|data| code.encode(&data)))))
    }

    /// Lets the proved parts answer anything, which leaves no XOR network.
    pub fn cut_out(&self, p: &mut Product) -> Result<()> {
        for part in [&self.decoder.part, &self.encoder.part].into_iter().flatten() {
            let asked = p.nets(&part.netlist.inputs[0].bits)?;
            let unknown = p.any(asked.iter().map(|bit| bit.unknown));
            for port in &part.netlist.outputs {
                let any = p.data(port.bits.len()).into_iter();
                p.cut(&port.bits, &any.map(|value| Ternary { value, unknown }).collect_vec())?;
            }
        }
        Ok(())
    }

    /// The codeword of `data`, at least while `binds` holds.
    pub fn encode(&self, p: &mut Product, binds: Lit, data: &[Lit]) -> Result<Vec<Lit>> {
        Ok(self.encoder.answers(p, self.code, binds, data)?.remove(0))
    }

    /// What is made of the word that was fetched. While `binds` holds, that is `word`.
    pub fn decode(
        &self,
        p: &mut Product,
        is_fetched: Lit,
        binds: Lit,
        word: &[Lit],
    ) -> Result<Answer> {
        let mut outputs = self.decoder.answers(p, self.code, binds, word)?;
        let [corrected, uncorrectable] = [1, 2].map(|port| p.and(is_fetched, outputs[port][0]));
        Ok(Answer { data: outputs.remove(0), corrected, uncorrectable })
    }
}

impl Half {
    /// Also gives an input on which the instance differs from the model.
    fn of(
        task: Task,
        kind: &'static str,
        input: Pin,
        outputs: Vec<Pin>,
    ) -> Result<(Self, Option<Bits>)> {
        let block = Block { kind, inputs: vec![input], outputs, ..task.subject.block.clone() };
        let parts = task.subject.netlist.parts(&block.inputs, &block.outputs);
        let Some(part) = parts.into_iter().find(|part| part.flip_flops.is_empty()) else {
            return Ok((Self { block, part: None }, None));
        };
        let wiring = &Wiring::by_name(&block, &part.netlist, Language::Verilog)?;
        let subject = Subject { block: &block, netlist: &part.netlist, wiring, ..*task.subject };
        let finding = combinational::search(task.model, &subject)
            .map_err(|error| error.reworded(|cause| format!("in {}, {cause}", part.name)))?;
        Ok(match finding {
            Finding::Nothing => (Self { block, part: Some(part) }, None),
            Finding::Difference { mut trials } => {
                (Self { block, part: None }, trials.pop().and_then(|mut it| it.0.inputs.pop()))
            }
        })
    }

    fn answers(
        &self,
        p: &mut Product,
        code: &BlockModel,
        binds: Lit,
        input: &[Lit],
    ) -> Result<Vec<Vec<Lit>>> {
        let Some(Part { netlist, .. }) = &self.part else {
            let outputs = reference::block_outputs(code, &self.block, &[input.to_vec()], p)?;
            return Ok(outputs.into_iter().map(|output| output.bits).collect());
        };
        let asked = p.nets(&netlist.inputs[0].bits)?;
        let asked = p.known(binds, &asked);
        p.require_same(binds, &asked, input);
        let values = |bits: Vec<Ternary>| bits.iter().map(|bit| bit.value).collect();
        netlist.outputs.iter().map(|port| p.nets(&port.bits).map(values)).collect()
    }
}

//! The contract of a streamed encoder: each block leaves a clock later, with its check words.

use super::product::Product;
use super::running_checks;
use super::task::{Conclusion, Task};
use crate::bits::Bits;
use crate::code::Code;
use crate::design::Design;
use crate::error::Result;
use crate::sim::logic::Lit;
use crate::sim::model::BlockModel;
use crate::sim::temporal::Nature;

const CLAIM: &str = "every block leaves as the model's codeword, under any pauses on either side";

pub fn obstacle(design: &Design, model: &BlockModel) -> Option<String> {
    let Code::Block(code) = &design.code else { return None };
    running_checks::obstacle(model, code.forms.stream_width?)
}

pub fn prove(task: Task) -> Result<Conclusion> {
    let mut product = Product::new(task);
    let (p, model) = (&mut product, task.code());
    let [offered, accepted] = ["s_axis_tvalid", "m_axis_tready"].map(|port| p.control(port));
    let mut data = p.word("s_axis_tdata");
    let (width, k, r) = (data.len(), model.data_width(), model.check_width());
    let (data_words, words) = (k.div_ceil(width), k.div_ceil(width) + r.div_ceil(width));

    let (position, is_owed) = (p.counter(words - 1), p.flag(false));
    let (in_data, is_first) = (p.is_below(&position, data_words), p.is(&position, 0));
    let (has_room, has_word) = (p.or(!is_owed, accepted), p.or(offered, !in_data));
    let moves = p.and(has_room, has_word);
    let next = p.counted(&position, moves, words);
    p.update(&position, &next);
    p.update_if(has_room, &[is_owed], &[has_word]);

    let padding = (k - 1) % width + 1..width;
    data[padding].iter_mut().for_each(|bit| *bit = p.and(*bit, !is_first));
    let checks = p.register(&Bits::zeros(r));
    let longer = running_checks::step(model, width)?.build(p, &[&checks[..], &data].concat());
    let moved = [&vec![Lit::FALSE; width][..], &checks].concat();
    let next = p.choose(in_data, &longer, &moved[..r]);
    p.update_if(moves, &checks, &next);

    let (owed, is_ready) = (p.storage(width + 1), p.and(has_room, in_data));
    let word = [p.choose(in_data, &data, &moved[r..]), vec![p.is(&position, words - 1)]].concat();
    p.update_if(moves, &owed, &word);
    p.expect("s_axis_tready", Lit::TRUE, &[is_ready])?;
    p.expect("m_axis_tvalid", Lit::TRUE, &[is_owed])?;
    p.expect("m_axis_tdata", is_owed, &owed[..width])?;
    p.expect("m_axis_tlast", is_owed, &owed[width..])?;
    product.decide(Nature::Linear, CLAIM)
}

//! The proof of an additive checksum's engine, by induction over one step. Its whole state shows on
//! its outputs.

use itertools::Itertools;

use super::subject::Subject;
use super::timeline::Timeline;
use super::{Faults, Finding};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::sim::logic::{Graph, Lit};
use crate::sim::model::checksum::ChecksumEngine;
use crate::sim::model::{ChecksumModel, Levels};

pub fn search(design: &Design, model: ChecksumModel, subject: &Subject) -> Result<Finding> {
    let (style, graph) = (design.spec.reset, &mut Graph::new());
    let mut timeline = Timeline::new(subject, style, graph);
    let [before, after] = [(); 2].map(|()| timeline.moment(graph, &[]));
    let has_edge = graph.input();
    let shown = |outputs: Vec<Option<Vec<_>>>| {
        let all = outputs.into_iter().collect::<Option<Vec<_>>>().map(|all| all.concat());
        all.ok_or_else(|| Error::input("the proof needs both outputs").fix("map them with --port"))
    };
    let state = shown(timeline.outputs(&before, graph)?)?;
    let state = state.iter().map(|bit: &crate::sim::netlist::Ternary| bit.value).collect_vec();
    timeline.pass(&before, has_edge, graph)?;
    let actual = shown(timeline.outputs(&after, graph)?)?;

    let [reset, enable, start, valid] =
        [style.port(), "enable_i", "start_i", "valid_i"].map(|port| before.control(port));
    let current = state.iter().map(|&bit| graph.and(!start, bit)).collect_vec();
    let word = before
        .word("data_i")
        .unwrap_or_default()
        .iter()
        .copied()
        .pad_using(model.width(), |_| Lit::FALSE);
    let (mut added, mut carry, mut equal) = (Vec::new(), Lit::FALSE, Lit::TRUE);
    for (bit, &held) in word.zip(&current) {
        let differ = graph.xor(bit, held);
        added.push(graph.xor(differ, carry));
        (carry, equal) = (graph.mux(differ, carry, bit), graph.and(equal, !differ));
    }
    added.push(equal);
    let moves = graph.and(has_edge, enable);
    let is_reset = if style.asynchronous {
        graph.or(reset, after.control(style.port()))
    } else {
        graph.and(reset, has_edge)
    };
    let next = |(added, current, state)| {
        let clocked = graph.mux(valid, added, current);
        let unreset = graph.mux(moves, clocked, state);
        graph.and(!is_reset, unreset)
    };
    let expected = itertools::izip!(added, current, state.clone()).map(next).collect_vec();
    let mut faults = Faults::default();
    faults.require(graph, "an output", Lit::TRUE, &expected, &actual);

    let reach = |found: &Bits| {
        let word = graph.evaluate(found, &state).resized(model.data_width());
        let inputs = Levels::new().with("start_i", true).with("valid_i", true).with("data_i", word);
        vec![if subject.block.has_input("enable_i") {
            inputs.with("enable_i", true)
        } else {
            inputs
        }]
    };
    timeline.search(
        (graph, &faults, &[]),
        &[before.clone(), after],
        ChecksumEngine::new(model, 0),
        reach,
    )
}

//! Works a bench from switches and buttons, and shows it on lamps and digits.

use itertools::Itertools;

use super::bench::Bench;
use super::layout::{Action, Contact, Layout, Page};
use super::top::{Clocked, Top, number, one_less, one_more, part};
use super::{debounce, digits};
use crate::bits::Bits;
use crate::ir::{Expr, Signal, Statement, Table, Type};
use crate::spec::board::Board;

pub fn build(top: &mut Top, bench: &Bench, board: &Board, layout: &Layout) {
    let [level, rise] = contacts(top, board);
    let m = &mut top.body;
    m.section("What each one does.");
    for (item, first) in &layout.wired {
        m.assign(item.signal.all(), part(&level, *first, item.signal.ty));
    }
    let page = m.signal("page_q", Type::up_to(layout.pages.len() - 1));
    let last = layout.pages.len() - 1;
    let (mut turns, mut store) = (Vec::new(), None);
    for (action, contact) in &layout.actions {
        let pulse = rise.bit(match contact {
            Contact::Switch(index) => *index,
            Contact::Button(index) => board.switches.len() + index,
        });
        match action {
            Action::Next => {
                let next = page.is(last).choose(number(&page, 0), one_more(&page));
                turns.push((m.define("next_page", pulse).all(), next));
            }
            Action::Back => {
                let previous = page.is(0).choose(number(&page, last), one_less(&page));
                turns.push((m.define("previous_page", pulse).all(), previous));
            }
            Action::Store => store = Some(m.define("store", pulse).all()),
            Action::Control(item) => m.assign(item.signal.all(), pulse),
        }
    }
    m.section("The pages go round.");
    m.update(&page, turns);
    if let Some(store) = store {
        stored_words(m, layout, &page, &level, &store);
    }
    m.leave_unread(&level, "levels", "These contacts act only as they close, or not at all.");
    m.leave_unread(&rise, "rises", "And these only by their level, or not at all.");
    lamps(top, bench, board, layout, &page);
    digits::build(top, board, &layout.digits, &page);
}

/// The steady level of each switch and then each button, and its rise.
fn contacts(top: &mut Top, board: &Board) -> [Signal; 2] {
    top.body.section("The switches, and above them any buttons.");
    let mut parts = vec![top.sense("switches_i", "1 is up", &board.switches)];
    if !board.buttons.is_empty() {
        parts.insert(0, top.sense("buttons_i", "pressed", &board.buttons));
    }
    let m = &mut top.body;
    let raw = m.define("contacts", Expr::Concat(parts));
    let debounce = debounce::build(&m.name, raw.width(), board.hz);
    let [level, rise] = ["level", "rise"].map(|name| m.signal(name, raw.ty));
    let ties = [&m.clock, &raw, &level, &rise].map(Signal::all);
    m.instance(&debounce, "u_debounce", ties);
    top.helpers.push(debounce);
    [level, rise]
}

fn stored_words(m: &mut Clocked, layout: &Layout, page: &Signal, level: &Signal, store: &Expr) {
    let pages = layout.pages.iter().enumerate().filter(|(_, page)| page.is_input).collect_vec();
    for pages in pages.chunk_by(|a, b| a.1.word.name == b.1.word.name) {
        let word = pages[0].1.word;
        m.section(&format!("The {} word is stored a page at a time.", word.name));
        let mut parts = Vec::new();
        for (index, Page { bits, .. }) in pages {
            let stored = m.signal(&format!("page_{index}_q"), Type::Vector(bits.len()));
            let chosen = Expr::and([store.clone(), page.is(*index)]);
            m.update(&stored, [(chosen, level.gather(0..bits.len()))]);
            parts.insert(0, stored.all());
        }
        m.assign(word.signal.all(), Expr::Concat(parts));
    }
}

fn lamps(top: &mut Top, bench: &Bench, board: &Board, layout: &Layout, page: &Signal) {
    let m = &mut top.body;
    m.section("The flags on the top lamps, and the page on the others.");
    let shown = m.signal("shown", Type::Vector(layout.page_lamps));
    let row = |(index, Page { word, bits, .. }): (usize, &Page)| {
        let value = word.signal.gather(bits.clone()).zero_extended(shown.width());
        (Bits::from_u128(page.width(), index as u128), value)
    };
    m.push(Statement::Table(Table {
        target: shown.clone(),
        selector: page.clone(),
        rows: layout.pages.iter().enumerate().map(row).collect(),
        otherwise: number(&shown, 0),
    }));
    let flags = bench.flags.iter().map(|flag| flag.signal.all());
    let number = (layout.number_lamps > 0).then(|| page.all().zero_extended(layout.number_lamps));
    let lit = m.define("lit", Expr::Concat(flags.chain(number).chain([shown.all()]).collect()));
    top.drive("lamps_o", "lit", &board.lamps, &lit);
}

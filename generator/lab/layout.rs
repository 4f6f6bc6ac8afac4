//! Shares out a board's switches, buttons, lamps and digits. The top level and the sheet both
//! follow the result.

use std::ops::Range;

use super::bench::{Bench, Item};
use crate::error::{Error, Result};
use crate::ir::Type;
use crate::spec::board::Board;

/// Of a page's number, which two hex digits show.
const MOST_PAGE_BITS: usize = 8;

#[derive(Clone, Copy)]
pub enum Action<'a> {
    Next,
    Back,
    Store,
    Control(&'a Item),
}

#[derive(Clone, Copy)]
pub enum Contact {
    Button(usize),
    Switch(usize),
}

pub struct Page<'a> {
    pub word: &'a Item,
    pub bits: Range<usize>,
    pub is_input: bool,
}

/// With which hex digit of the value it is.
#[derive(Clone, Copy)]
pub enum Digit<'a> {
    Blank,
    Page(usize),
    Word(&'a Item, usize),
}

pub struct Layout<'a> {
    pub actions: Vec<(Action<'a>, Contact)>,
    /// The inputs that have switches of their own, each with its lowest.
    pub wired: Vec<(&'a Item, usize)>,
    pub pages: Vec<Page<'a>>,
    /// The lamps that show a page. Above them come `number_lamps`, and then the flags.
    pub page_lamps: usize,
    /// The lamps that show the page's number, where the digits do not.
    pub number_lamps: usize,
    /// From the right.
    pub digits: Vec<Digit<'a>>,
}

impl<'a> Layout<'a> {
    /// Every input gets switches of its own if there are enough.
    pub fn plan(bench: &'a Bench, board: &Board) -> Result<Self> {
        let number_lamps = if board.digits() > 2 { 0..=0 } else { 1..=MOST_PAGE_BITS };
        itertools::iproduct!([false, true], number_lamps)
            .find_map(|(is_paged, lamps)| Self::attempt(bench, board, is_paged, lamps))
            .ok_or_else(|| {
                let (board, bench) = (&board.title, bench.kind.title());
                Error::input(format!("the {board} has too few switches or lamps for this {bench}"))
                    .fix("use a shorter code or another bench, or give the board a `uart`")
            })
    }

    fn attempt(
        bench: &'a Bench,
        board: &Board,
        is_paged: bool,
        number_lamps: usize,
    ) -> Option<Self> {
        let mut free = board.switches.len();
        let mut take_from_top = |switches: usize| {
            free = free.checked_sub(switches)?;
            Some(free)
        };
        let mut wired = Vec::new();
        for setting in &bench.settings {
            wired.push((setting, take_from_top(setting.width())?));
        }
        let wanted = [Action::Next].into_iter().chain(is_paged.then_some(Action::Store));
        let mut buttons = (0..board.buttons.len()).map(Contact::Button);
        let mut actions = Vec::new();
        for action in wanted.chain(bench.controls.iter().map(Action::Control)) {
            let contact = buttons.next().or_else(|| take_from_top(1).map(Contact::Switch))?;
            actions.push((action, contact));
        }
        if let Some(spare) = buttons.next_back() {
            actions.insert(1, (Action::Back, spare));
        }

        let page_lamps = board.lamps.len().checked_sub(bench.flags.len() + number_lamps)?;
        if free == 0 || page_lamps == 0 {
            return None;
        }
        let (mut pages, mut used) = (Vec::new(), 0);
        for word in &bench.words {
            if is_paged {
                pages.extend(pages_of(word, free.min(page_lamps), true));
            } else {
                wired.push((word, used));
                used += word.width();
            }
        }
        pages.extend(bench.results.iter().flat_map(|word| pages_of(word, page_lamps, false)));
        let number_bits = Type::up_to(pages.len() - 1).width();
        let room = if number_lamps == 0 { MOST_PAGE_BITS } else { number_lamps };
        if used > free || number_bits > room {
            return None;
        }

        let number_digits = if number_lamps == 0 { number_bits.div_ceil(4) } else { 0 };
        let digits_of = |word: &'a Item| {
            (0..word.width().div_ceil(4)).map(move |index| Digit::Word(word, index))
        };
        let syndromes =
            bench.syndromes().flat_map(digits_of).chain(std::iter::repeat(Digit::Blank));
        let digits = syndromes
            .take(board.digits() - number_digits)
            .chain((0..number_digits).map(Digit::Page))
            .collect();
        Some(Self { actions, wired, pages, page_lamps, number_lamps, digits })
    }
}

/// A word that must be cut is cut between hex digits, unless that wastes much of the room.
fn pages_of(word: &Item, room: usize, is_input: bool) -> impl Iterator<Item = Page<'_>> {
    let width = word.width();
    let size = if width > room && room > 8 { room - room % 4 } else { room };
    (0..width).step_by(size).map(move |low| Page {
        word,
        bits: low..width.min(low + size),
        is_input,
    })
}

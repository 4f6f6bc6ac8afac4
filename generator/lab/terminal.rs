//! Works a bench from a serial terminal: a letter, hex digits and Enter set a word, and the board
//! answers with every value.

use itertools::Itertools;

use super::bench::{Bench, Item};
use super::top::{Clocked, Top, nibble, number, one_more, part};
use super::uart::{self, BYTE};
use crate::bits::Bits;
use crate::ir::{Comparison, Expr, Module, Radix, Signal, Statement, Table, Type};
use crate::spec::board::{Board, Uart};

/// The letter of each input. Those up to f are hex digits, and people type x as part of 0x.
pub fn key_of(item: &Item) -> char {
    match item.name.as_str() {
        "data" => 'w',
        "error" => 'n',
        "check" => 'k',
        "run" => 'g',
        name => name.chars().find(|letter| *letter > 'f').unwrap_or('z'),
    }
}

fn character(value: char) -> Expr {
    Expr::Constant(Bits::from_u128(8, u32::from(value).into()), Radix::Hex)
}

/// What the latest key asks of the reply.
struct Request {
    key: Signal,
    is_new: Expr,
    echo: Expr,
    answer: Expr,
}

pub fn build(top: &mut Top, bench: &Bench, board: &Board, uart: &Uart) {
    let [rx, tx] = top.serial_port(uart);
    let m = &mut top.body;
    let receiver = uart::receiver(&m.name, uart.clocks_per_bit);
    let sender = uart::sender(&m.name, uart.clocks_per_bit);
    let request = keyboard(m, bench, &receiver, &rx);
    reply(m, bench, &sender, &tx, request);
    top.helpers.extend([receiver, sender]);

    if !board.lamps.is_empty() {
        m.section("The flags are on the lamps too.");
        let flags = bench.flags.iter().take(board.lamps.len()).map(|flag| flag.signal.all());
        let lit = m.define("lit", Expr::vector(flags).zero_extended(board.lamps.len()));
        top.drive("lamps_o", "lit", &board.lamps, &lit);
    }
}

fn keyboard(m: &mut Clocked, bench: &Bench, receiver: &Module, rx: &Signal) -> Request {
    m.section("The latest key, in lower case.");
    let (arrived, valid) = (m.signal("arrived", BYTE), m.signal("arrival", Type::Bit));
    let ties = [&m.clock, rx, &arrived, &valid].map(Signal::all);
    m.instance(receiver, "u_receiver", ties);
    let mut lower = arrived.bits();
    lower[5] = Expr::or([arrived.bit(5), arrived.bit(6)]);
    let key = m.signal("key_q", BYTE);
    m.update(&key, [(valid.all(), Expr::vector(lower))]);
    let is_new = m.delayed("new_key_q", valid.all()).all();

    m.section("What it means.");
    let is = |value| key.all().compare(Comparison::Equal, character(value));
    let between = |before, last| {
        let bounds = [(Comparison::Above, before), (Comparison::AtMost, last)];
        Expr::and(bounds.map(|(test, bound)| key.all().compare(test, character(bound))))
    };
    let typed = |test| Expr::and([is_new.clone(), test]);
    let hex = m.define("typed_hex", typed(Expr::or([between('/', '9'), between('`', 'f')]))).all();
    let enter = m.define("typed_enter", typed(Expr::or([is('\r'), is('\n')]))).all();
    let words = bench.words.iter().chain(&bench.settings).collect_vec();
    let mut letters = Vec::new();
    for word in &words {
        letters.push(m.define(&format!("typed_{}", word.name), typed(is(key_of(word)))).all());
    }
    for control in &bench.controls {
        m.assign(control.signal.all(), typed(is(key_of(control))));
    }
    let controls = || bench.controls.iter().map(|control| control.signal.all());
    let answer = m.define("answer", Expr::or(controls().chain([enter.clone()]))).all();
    let command = Expr::or(letters.iter().cloned().chain([answer.clone()]));
    let command = m.define("command", command).all();
    let low = key.gather(0..4);
    let value = key.bit(6).choose(low.clone().plus(Expr::number(low.ty(), 9)), low);
    let value = m.define("hex_value", value);

    m.section("A letter chooses a word, digits shift in from the right, and Enter stores them.");
    let width = words.iter().map(|word| word.width()).fold(1, usize::max);
    let entry = m.signal("entry_q", Type::Vector(width));
    let shifted = Expr::vector(value.bits().into_iter().chain(entry.bits()).take(width));
    m.update(&entry, [(command.clone(), number(&entry, 0)), (hex.clone(), shifted)]);
    for (word, letter) in words.iter().zip(&letters) {
        let chosen = m.signal(&format!("{}_chosen_q", word.name), Type::Bit);
        m.update(&chosen, [(command.clone(), letter.clone())]);
        let store = Expr::and([enter.clone(), chosen.all()]);
        m.update(&word.signal, [(store, part(&entry, 0, word.signal.ty))]);
    }
    m.leave_unread(&value, "hex_value", "No word is a whole hex digit.");
    Request {
        key,
        is_new,
        echo: Expr::or(letters.into_iter().chain(controls()).chain([hex])),
        answer,
    }
}

fn reply(m: &mut Clocked, bench: &Bench, sender: &Module, tx: &Signal, request: Request) {
    let symbols = symbols(bench);
    let (last, ready) = (symbols.len(), m.signal("ready", Type::Bit));
    m.section("A key is echoed, and then any answer is sent. Its place is 0 between answers.");
    let place = m.signal("place_q", Type::up_to(last));
    let [echo, owed] = ["echo_q", "owed_q"].map(|name| m.signal(name, Type::Bit));
    let idle = m.define("idle", place.is(0)).all();
    let start = Expr::and([idle.clone(), owed.all(), echo.all().inverted()]);
    let start = m.define("start", start).all();
    let echoed = Expr::and([idle.clone(), ready.all()]);
    m.update(&echo, [(request.is_new, request.echo), (echoed, Expr::Level(false))]);
    m.update(&owed, [(request.answer, Expr::Level(true)), (start.clone(), Expr::Level(false))]);
    let busy = idle.clone().inverted();
    let advance = Expr::or([start, Expr::and([busy.clone(), ready.all()])]);
    m.update(&place, [(advance, place.is(last).choose(number(&place, 0), one_more(&place)))]);

    m.section("The answer: ASCII, or with the top bit set a hex digit.");
    let symbol = m.signal("symbol", BYTE);
    let keys = (1..).map(|index| Bits::from_u128(place.width(), index));
    m.push(Statement::Table(Table {
        target: symbol.clone(),
        selector: place.clone(),
        rows: keys.zip(symbols).collect(),
        otherwise: number(&symbol, 0),
    }));
    m.section("");
    let digit = m.define("digit", symbol.gather(0..4).zero_extended(8)).all();
    let cases = [
        (idle, request.key.all()),
        (symbol.bit(7).inverted(), symbol.all()),
        (
            digit.clone().compare_to_number(Comparison::AtMost, 9),
            digit.clone().plus(character('0')),
        ),
    ];
    let letter = digit.plus(Expr::number(BYTE, usize::from(b'a' - 10)));
    let text = m.define("outgoing", Expr::first_of(cases, letter));
    let send = m.define("send", Expr::or([busy, echo.all()]));
    let ties = [&m.clock, &text, &send, &ready, tx].map(Signal::all);
    m.instance(sender, "u_sender", ties);
}

/// The answer has a line each for the inputs, the results and the flags.
pub fn lines<'a>(bench: &'a Bench) -> [Vec<&'a Item>; 3] {
    let inputs = bench.words.iter().chain(&bench.settings).collect();
    [inputs, bench.results.iter().collect(), bench.flags.iter().rev().collect()]
}

fn symbols(bench: &Bench) -> Vec<Expr> {
    let text = |text: &str| text.chars().map(character).collect_vec();
    let value = |item: &Item| {
        let digit = |index| {
            Expr::Concat(vec![Expr::number(Type::Vector(4), 8), nibble(&item.signal, index)])
        };
        let digits = (0..item.width().div_ceil(4)).rev().map(digit);
        text(&format!(" {}=", item.name)).into_iter().chain(digits).collect_vec()
    };
    let line = |items: Vec<&Item>| [text("\r\n"), items.into_iter().flat_map(value).collect()];
    lines(bench).into_iter().flat_map(line).chain([text("\r\n> ")]).concat()
}

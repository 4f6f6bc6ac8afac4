//! Division by a binary polynomial: on paper, and in a shift register.

use super::working::{Working, digit};
use crate::bits::Bits;
use crate::math::polynomial::written_out;

/// The staircase of a longer dividend would not fit a screen.
const LONGEST_ON_PAPER: usize = 112;

/// The check bits of a cyclic code, both ways.
pub fn check_bits(working: &mut Working, data: &Bits, generator: &Bits) {
    let degree = generator.width() - 1;
    working.say(format!(
        "Write the data from its highest power, append {degree} zeros, and divide by g(x) = {}. \
         Subtraction is XOR:",
        written_out(generator)
    ));
    on_paper(working, &Bits::zeros(degree).joined(data), generator);
    let checks = fed_at_the_top(working, data, generator, Bits::zeros(degree));
    working.say(format!("The remainder {checks} gives the check bits."));
}

/// The remainder of a received word, both ways.
pub fn syndrome(working: &mut Working, word: &Bits, generator: &Bits) {
    working.say(format!(
        "Write the word from its highest power, and divide by g(x) = {}. Subtraction is XOR, and a \
         codeword leaves no remainder:",
        written_out(generator)
    ));
    on_paper(working, word, generator);
    working.say(format!(
        "A shift register does the same. At each clock it shifts left and takes the next bit in. \
         If a one falls out, {} is XORed in:",
        taps(generator)
    ));
    let start = Bits::zeros(generator.width() - 1);
    clocked(working, word, start, "out", generator, |register, bit| register.shift_in(bit));
}

/// Shows a register that needs no zeros after `message`, and returns its last state.
pub fn fed_at_the_top(
    working: &mut Working,
    message: &Bits,
    generator: &Bits,
    start: Bits,
) -> Bits {
    working.say(format!(
        "A shift register needs no appended zeros. At each clock the feedback is the next bit XOR \
         the top bit. The register shifts left, and if the feedback is one, {} is XORed in:",
        taps(generator)
    ));
    clocked(working, message, start, "feedback", generator, |register, bit| {
        register.shift_in(false) != bit
    })
}

fn taps(generator: &Bits) -> Bits {
    generator.resized(generator.width() - 1)
}

/// `shift` moves the register, and says whether the taps are XORed in.
fn clocked(
    working: &mut Working,
    input: &Bits,
    mut register: Bits,
    cause: &str,
    generator: &Bits,
    shift: impl Fn(&mut Bits, bool) -> bool,
) -> Bits {
    let taps = taps(generator);
    let mut rows = vec![vec!["0".to_owned(), String::new(), String::new(), register.to_string()]];
    for (bit, clock) in input.iter().rev().zip(1_usize..) {
        let subtracts = shift(&mut register, bit);
        if subtracts {
            register ^= &taps;
        }
        rows.push(vec![clock.to_string(), digit(bit), digit(subtracts), register.to_string()]);
    }
    working.clocks(&["clock", "in", cause, "register"], rows);
    register
}

/// Shows a long division, and returns the remainder.
pub fn on_paper(working: &mut Working, dividend: &Bits, generator: &Bits) -> Bits {
    let (length, degree) = (dividend.width(), generator.width() - 1);
    let (mut rest, mut lines) = (dividend.clone(), vec![dividend.to_string()]);
    let fits = length <= LONGEST_ON_PAPER;
    while let Some(shift) = rest.significant_width().checked_sub(degree + 1) {
        generator.indices().for_each(|power| rest.flip(power + shift));
        if fits {
            let right = |text: String, low: usize| format!("{text:>0$}", length - low);
            // Bring down the bits that the next step needs.
            let top = rest.significant_width().max(degree);
            let low = top.saturating_sub(degree + 1);
            lines.push(right(generator.to_string(), shift));
            lines.push(right("-".repeat(degree + 1), shift));
            lines.push(right(rest.slice(low..top).to_string(), low));
        }
    }
    let remainder = rest.resized(degree);
    if !fits {
        lines = vec![format!("(the steps for {length} bits are too wide to show)")];
    }
    match lines.as_mut_slice() {
        [_, .., last] => *last += "  remainder",
        _ => lines.push(format!(
            "{:>1$}  remainder",
            remainder.to_string(),
            length * usize::from(fits)
        )),
    }
    working.figure(lines);
    remainder
}

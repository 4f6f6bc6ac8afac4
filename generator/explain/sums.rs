//! The codes that add integers: the checksum and the weighted sums.

use itertools::Itertools;

use super::working::{Working, cells};
use crate::bits::Bits;
use crate::sim::model::{ChecksumModel, Codeword, Decoded, Status, WeightedSumModel};
use crate::spec::weighted_sum::WeightedSum;

/// The running sum of `words`, and its comparison with the sum that was `sent`, if any.
pub fn checksum(model: ChecksumModel, words: &[Bits], sent: Option<&Bits>) -> Working {
    let mut working = Working::default();
    working.say(format!("Add the words, and keep the low {} bits:", model.width()));
    let both = |word: &Bits| format!("{} ({})", word.low_u128(), word.to_hex());
    let mut sum = model.sum(&[]);
    let add = |(word, clock): (&Bits, usize)| {
        sum = model.sum(&[sum.clone(), word.clone()]);
        vec![clock.to_string(), both(word), both(&sum)]
    };
    working.clocks(&["word", "value", "sum"], words.iter().zip(1..).map(add));
    if let Some(sent) = sent {
        let verdict = if sent.resized(model.width()) == sum { "equals" } else { "differs from" };
        working.say(format!("The last word, {}, {verdict} that sum.", both(sent)));
    }
    working
}

pub fn define_weighted(working: &mut Working, code: WeightedSum) {
    let bytes = code.data_symbols;
    working.say(format!(
        "A word is {}, then the signed 16-bit integers X and Y. Their weights count from 1 to {}. \
         In a codeword both the plain sum and the weighted sum are zero.",
        crate::text::count(bytes, "byte"),
        bytes + 2
    ));
}

pub fn encode_weighted(working: &mut Working, code: WeightedSum, data: &Bits) {
    define_weighted(working, code);
    let (model, bytes) = (WeightedSumModel(code), code.data_symbols);
    let numbers = model.numbers(&model.encode(data));
    let [plain, weighted] = show_sums(working, &numbers[..bytes]);
    working.say(format!(
        "So X + Y = {} and {} X + {} Y = {}, which gives X = {} and Y = {}.",
        -plain,
        bytes + 1,
        bytes + 2,
        -weighted,
        numbers[bytes],
        numbers[bytes + 1]
    ));
}

pub fn decode_weighted(working: &mut Working, code: WeightedSum, word: &Bits, decoded: &Decoded) {
    define_weighted(working, code);
    let numbers = WeightedSumModel(code).numbers(word);
    let [plain, weighted] = show_sums(working, &numbers);
    let rule = "An error e in the number of weight w makes the sums e and w * e.";
    working.say(match decoded.status {
        Status::Ok => "Both are zero: the word is a codeword.".to_owned(),
        Status::Corrected => {
            let wrong = numbers[(weighted / plain - 1) as usize];
            format!(
                "{rule} Here e = {plain} and w = {}, so {wrong} should be {}.",
                weighted / plain,
                wrong - plain
            )
        }
        Status::Uncorrectable => format!("{rule} No such error fits: the word is uncorrectable."),
    });
}

fn show_sums(working: &mut Working, numbers: &[i64]) -> [i64; 2] {
    let [plain, weighted] = WeightedSumModel::sums(numbers);
    let row = |(number, weight): (&i64, i64)| {
        vec![weight.to_string(), number.to_string(), (number * weight).to_string()]
    };
    let mut rows = numbers.iter().zip(1..).map(row).collect_vec();
    rows.insert(0, cells(&["weight", "number", "product"]));
    rows.push(vec!["sum".to_owned(), plain.to_string(), weighted.to_string()]);
    working.table(&rows);
    [plain, weighted]
}

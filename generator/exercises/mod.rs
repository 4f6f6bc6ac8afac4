//! Task sheets for a class, and their answer key.

mod subject;

use askama::Template;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::subject::Subject;
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::explain;
use crate::output::{GeneratedFile, origin};
use crate::random::Random;
use crate::sim::model::Status;
use crate::text::{count, grouped};

/// The words of one sheet: data to encode, then codewords each with its error.
struct Variant {
    data: Bits,
    damaged: Vec<(Bits, Bits)>,
}

pub struct Sheet {
    pub number: usize,
    pub tasks: Vec<Task>,
}

#[derive(serde::Serialize)]
pub struct Task {
    /// `encode` or `decode`.
    kind: &'static str,
    word: String,
    /// The codeword, or the data that the decoder gives.
    result: String,
    /// The rest is for `decode` alone.
    #[serde(flatten)]
    truth: Option<Truth>,
    #[serde(skip)]
    working: String,
}

#[derive(serde::Serialize)]
struct Truth {
    status: String,
    sent: String,
    injected: Vec<usize>,
    fooled: bool,
    /// `injected`, as the sheet counts.
    #[serde(skip)]
    places: String,
}

#[derive(Template)]
#[template(path = "exercises.html")]
struct Page<'a> {
    origin: &'a [String],
    title: &'a str,
    definition: &'a str,
    seed: u64,
    sheets: &'a [Sheet],
    is_key: bool,
}

/// `variants` sheets, no two alike. More variants leave the earlier ones as they are.
pub fn sheets(design: &Design, variants: usize, seed: u64) -> Result<Vec<Sheet>> {
    const TRIES: usize = 2000;
    let (subject, mut random) = (Subject::new(design)?, Random::new(seed));
    let (mut given, mut encoded) = (FxHashSet::default(), FxHashSet::default());
    let words = 1_usize << subject.data_width().min(30);
    let sheet = |number: usize| {
        // No word to encode comes again before all have had their turn.
        if encoded.len() == words {
            encoded.clear();
        }
        let mut data = random.bits(subject.data_width());
        while !encoded.insert(data.clone()) {
            data = random.bits(subject.data_width());
        }
        let mut draw = || Variant { data: data.clone(), damaged: damaged(&subject, &mut random) };
        // A tiny code may have no sheet left that gives nothing away.
        let variant = [true, false].into_iter().find_map(|is_choosy| {
            (0..TRIES).map(|_| draw()).find(|variant| {
                !(is_choosy && variant.gives_away(&subject)) && given.insert(variant.as_seen())
            })
        });
        let variant = variant.ok_or_else(|| {
            let sheets = count(variants, "different sheet");
            Error::input(format!("{} has too few words for {sheets}", design.title()))
                .fix(format!("ask for at most {}, or use more data bits", grouped(number - 1)))
        })?;
        Ok(Sheet { number, tasks: variant.tasks(&subject) })
    };
    (1..=variants).map(sheet).collect()
}

/// One word for each number of errors, in an order that gives nothing away.
fn damaged(subject: &Subject, random: &mut Random) -> Vec<(Bits, Bits)> {
    const TRIES: usize = 16;
    let (mut weights, mut words) = (subject.error_counts(), Vec::new());
    while !weights.is_empty() {
        let weight = weights.remove(random.below(weights.len()));
        let codeword = subject.encode(&random.bits(subject.data_width()));
        // An error that fools the decoder has most to teach.
        let errors: Vec<Bits> = (0..TRIES).map(|_| subject.error(random, weight)).collect();
        let error = errors.iter().find(|error| is_fooled(subject, &codeword, error));
        words.push((codeword.clone(), error.unwrap_or(&errors[0]).clone()));
    }
    words
}

fn is_fooled(subject: &Subject, codeword: &Bits, error: &Bits) -> bool {
    let (status, data) = subject.decode(&(codeword ^ error));
    status != Status::Uncorrectable && data != subject.decode(codeword).1
}

impl Variant {
    /// What the student is given, whatever its order.
    fn as_seen(&self) -> (Bits, Vec<String>) {
        let received = self.damaged.iter().map(|(codeword, error)| (codeword ^ error).to_hex());
        (self.data.clone(), received.sorted().collect())
    }

    /// Whether one task repeats another, or shows its answer.
    fn gives_away(&self, subject: &Subject) -> bool {
        let answer = subject.encode(&self.data);
        let sent = self.damaged.iter().map(|(codeword, _)| codeword.clone());
        let received = self.damaged.iter().map(|(codeword, error)| codeword ^ error);
        !sent.chain([answer.clone()]).all_unique() || !received.chain([answer]).all_unique()
    }

    fn tasks(&self, subject: &Subject) -> Vec<Task> {
        let encode = Task {
            kind: "encode",
            word: subject.written(&self.data),
            result: subject.written(&subject.encode(&self.data)),
            truth: None,
            working: subject.encoding(&self.data).text(),
        };
        let decode = |(codeword, error): &(Bits, Bits)| {
            let received = codeword ^ error;
            let (status, data) = subject.decode(&received);
            Task {
                kind: "decode",
                word: subject.written(&received),
                result: subject.written(&data),
                truth: Some(Truth {
                    status: status.to_string(),
                    sent: subject.written(&subject.decode(codeword).1),
                    injected: subject.places(error),
                    fooled: is_fooled(subject, codeword, error),
                    places: subject.named_places(error),
                }),
                working: subject.decoding(&received).text(),
            }
        };
        std::iter::once(encode).chain(self.damaged.iter().map(decode)).collect()
    }
}

/// A page for each sheet, one with all of them to print, and last the key.
pub fn pages(design: &Design, sheets: &[Sheet], seed: u64) -> Result<Vec<GeneratedFile>> {
    let origin =
        origin::lines_for(&design.spec, "exercises", &format!(" --variants N --seed {seed}"));
    let (title, definition) = (design.title(), explain::definition(design).text());
    let page = |ending: String, sheets: &[Sheet], is_key: bool| {
        let page =
            Page { origin: &origin, title: &title, definition: &definition, seed, sheets, is_key };
        Ok(GeneratedFile::page(&format!("{}_{ending}", design.name()), page.render()?))
    };
    let singles =
        sheets.chunks(1).map(|one| page(format!("sheet_{:03}", one[0].number), one, false));
    singles
        .chain([page("sheets".to_owned(), sheets, false), page("key".to_owned(), sheets, true)])
        .collect()
}

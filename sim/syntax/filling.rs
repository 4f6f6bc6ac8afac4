//! Takes the statement that fills a deep RAM out of the text, since GHDL and Yosys spell out every
//! word of it, which takes them far longer than a proof does.
//!
//! Only the very statements that eccrtl writes are known. Any other text is left to the tools.

use std::ops::Range;

use itertools::Itertools;

use super::tokens::{Token, Tokens, tokenise};
use crate::bits::Bits;
use crate::hdl::Language;

pub struct Filling {
    /// The index of the text that has it.
    pub file: usize,
    /// That text without it.
    pub text: String,
    /// The name of the array, before which GHDL and Yosys may put a path.
    pub array: String,
    pub words: Words,
}

pub enum Words {
    /// This many are like word 0, which the text still fills. Nothing else in it fills a word.
    LikeTheFirst(usize),
    All(Bits),
}

/// What `texts` say of an array in the module `top`.
pub fn find(texts: &[String], language: Language, top: &str) -> Option<Filling> {
    let files = texts.iter().map(|text| tokenise(text, language)).collect_vec();
    files.iter().zip(texts).enumerate().find_map(|(file, (tokens, text))| {
        let (array, words, edits) = match language {
            Language::Vhdl => in_vhdl(Tokens(tokens), &files, top)?,
            _ => in_verilog(Tokens(tokens), &files)?,
        };
        let mut text = text.clone();
        edits.into_iter().rev().for_each(|(stretch, new)| text.replace_range(stretch, new));
        Some(Filling { file, text, array: array.to_owned(), words })
    })
}

/// The array, its words, and the edits in the order of the text.
type Found<'a> = (&'a str, Words, Vec<(Range<usize>, &'static str)>);

fn in_verilog<'a>(tokens: Tokens<'a>, files: &[Vec<Token>]) -> Option<Found<'a>> {
    let rest = tokens.slice(tokens.positions("genvar").next()?..);
    let number =
        |at: usize| rest.at(at).parse::<usize>().ok().filter(|it| (1..1 << 30).contains(it));
    let (depth, part, label, array) = (number(11)?, number(17)?, rest.at(21), rest.at(49));
    let opening = format!(
        "genvar first; for (first = 0; first < {depth}; first = first + {part}) begin : {label} \
         integer i; initial for (i = first; i < first + {part} && i < {depth}; i = i + 1) \
         {array}[i] ="
    );
    let rest_of_loop = after(rest, &opening, Language::Verilog)?;
    let end = rest_of_loop.find(0, &[";"]);
    let is_constant = |word: &str| word.contains("'h") || ["{", ",", "}"].contains(&word);
    let other_branch =
        after(rest_of_loop.slice(end..), "; end end else begin :", Language::Verilog)?;
    let loading = other_branch.slice(1..9);
    after(loading, &format!("initial $readmemh(IMAGE, {array});"), Language::Verilog)?;
    let fills = count(files, |_, word| word == "initial" || word.starts_with("$readmem"));
    (rest_of_loop.slice(..end).words().all(is_constant) && fills == 3).then(|| {
        let bound = |at: usize| (rest.slice(at..=at).stretch(), "1");
        (array, Words::LikeTheFirst(depth), vec![bound(11), bound(41), (loading.stretch(), "")])
    })
}

fn in_vhdl<'a>(tokens: Tokens<'a>, files: &[Vec<Token>], top: &str) -> Option<Found<'a>> {
    let entity = tokens.slice(tokens.positions("entity").next()?..);
    let generic = after(entity, &format!("entity {top} is"), Language::Vhdl)?;
    let kind = generic.at(4);
    let value = after(generic, &format!("generic (image : {kind} := (others =>"), Language::Vhdl)?;
    let end = value.find(0, &[")"]);
    let ports = after(value.slice(end..), "));", Language::Vhdl)?;
    let literal = |part: Tokens| match part.at(0).split('"').collect_vec()[..] {
        ["", digits, ""] if part.len() == 1 => Bits::from_binary(digits),
        ["x", digits, ""] if part.len() == 1 => Bits::from_hex(digits),
        _ => None,
    };
    let parts: Vec<Bits> = value.slice(..end).split(&["&"]).map(literal).collect::<Option<_>>()?;
    let word = parts.into_iter().reduce(|high, low| low.joined(&high))?;

    let used = ports.words().position(|word| word == "image")?;
    let declaration = ports.slice(used.checked_sub(5)?..);
    let array = declaration.at(1);
    after(declaration, &format!("variable {array} : {kind} := image;"), Language::Vhdl)?;
    let declares = |before: &str| ["variable", "signal", ","].contains(&before);
    let is_alone = count(files, |before, word| declares(before) && word.ends_with(array)) == 1
        && count(files, |_, word| word == "image") == 2;
    is_alone.then(|| {
        let edits = [generic.slice(..generic.len() - ports.len()), declaration.slice(4..6)];
        (array, Words::All(word), edits.map(|tokens| (tokens.stretch(), "")).to_vec())
    })
}

/// The rest of `tokens`, if they start with those of `text`.
fn after<'a>(tokens: Tokens<'a>, text: &str, language: Language) -> Option<Tokens<'a>> {
    let wanted = tokenise(text, language);
    let is_there = tokens.slice(..wanted.len()).words().eq(Tokens(&wanted).words());
    is_there.then(|| tokens.slice(wanted.len()..))
}

/// The words that pass `test`, which also gets the word before.
fn count(files: &[Vec<Token>], test: impl Fn(&str, &str) -> bool) -> usize {
    let words = files.iter().flatten().map(|token| token.word.as_str());
    words.tuple_windows().filter(|&(before, word)| test(before, word)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words_after(language: Language, from: &str, to: &str) -> Option<Words> {
        let spec = "{code: parity, parity: odd, data_width: 4, extras: [ram], depth: 3000}";
        let design = crate::design::Loader::new().parse("t.yaml", spec).unwrap().remove(0);
        let files = design.files(&[language]).unwrap();
        assert!(files.iter().any(|file| file.text.contains(from)), "{from}");
        let texts = files.iter().map(|file| file.text.replace(from, to)).collect_vec();
        find(&texts, language, "t_ram").map(|filling| filling.words)
    }

    #[test]
    fn only_the_very_loop_of_the_verilog_is_known() {
        let words = |from, to| words_after(Language::Verilog, from, to);
        assert!(matches!(words("< 3000", "< 2999"), Some(Words::LikeTheFirst(2999))));
        for (from, to) in [
            ("i < 3000", "i < 2999"),
            ("i < first + 2048", "i < first + 2047"),
            ("i = i + 1", "i = i + 2"),
            ("words[i] = ", "words[i] = i ^ "),
            ("endgenerate", "endgenerate initial words[7] = 0;"),
        ] {
            assert!(words(from, to).is_none(), "{to}");
        }
    }

    #[test]
    fn only_the_very_generic_of_the_vhdl_is_known() {
        let words = |from, to| words_after(Language::Vhdl, from, to);
        let edited = words("(others => \"10000\")", "(others => \"1\" & x\"3\")");
        assert!(matches!(edited, Some(Words::All(word)) if word == Bits::from_u128(5, 0x13)));
        for (from, to) in [
            ("(others => \"10000\")", "(7 => \"00000\", others => \"10000\")"),
            ("(others => \"10000\")", "(others => not \"10000\")"),
            ("variable words", "constant IMAGE : words_type := other; variable words"),
            ("variable words", "variable more_words : words_type; variable words"),
        ] {
            assert!(words(from, to).is_none(), "{to}");
        }
    }
}

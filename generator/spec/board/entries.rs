//! The maps and words of a board file.

use crate::error::Result;
use crate::spec::value::Field;
use crate::spec::yaml::Value;
use crate::text::{alternatives, closest, shortened};

/// A map whose keys are all known, and each there once.
pub struct Entries<'a> {
    map: Field<'a>,
    found: Vec<Field<'a>>,
}

impl<'a> Entries<'a> {
    pub fn new(map: Field<'a>, keys: &[&'static str]) -> Result<Self> {
        let mut entries = Self { map, found: Vec::new() };
        for (name, value) in pairs(map)? {
            let typed = name.text()?;
            let Some(&key) = keys.iter().find(|key| **key == typed) else {
                let fix = match closest(typed, keys.iter().copied()) {
                    Some(key) => format!("did you mean `{key}`?"),
                    None => format!("use {}", alternatives(keys)),
                };
                return Err(name.error(format!("unknown key `{}`", shortened(typed))).fix(fix));
            };
            if entries.get(key).is_some() {
                return Err(name.error(format!("`{key}` is set twice")).fix("remove one of them"));
            }
            entries.found.push(Field { key, ..value });
        }
        Ok(entries)
    }

    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.found.iter().copied().find(|field| field.key == key)
    }

    pub fn require(&self, key: &str, example: &str) -> Result<Field<'a>> {
        self.get(key).ok_or_else(|| {
            self.map
                .error(format!("`{}` has no `{key}`", self.map.key))
                .fix(format!("add it, such as `{key}: {example}`"))
        })
    }
}

pub fn pairs(map: Field<'_>) -> Result<Vec<(Field<'_>, Field<'_>)>> {
    let Value::Map(pairs) = &map.node.value else {
        return Err(map
            .error(format!("`{}` must be made of `key: value`", map.key))
            .fix("put a space after each colon; docs/boards.md has an example"));
    };
    let field = |node| Field { key: map.key, node };
    Ok(pairs.iter().map(|(name, value)| (field(name), field(value))).collect())
}

/// Text that is safe in constraints, scripts and comments: letters, digits and `marks`. It cannot
/// start with a mark, and so is never taken for an option.
pub fn word(field: Field, marks: &str) -> Result<String> {
    const LONGEST: usize = 32;
    let text = field.text()?;
    let is_plain = |c: char| c.is_ascii_alphanumeric();
    if text.len() <= LONGEST
        && text.starts_with(is_plain)
        && text.chars().all(|c| is_plain(c) || marks.contains(c))
    {
        return Ok(text.to_owned());
    }
    let others = match marks {
        "" => String::new(),
        _ => format!(", with any of `{marks}` after the first"),
    };
    Err(field
        .error(format!("`{}` cannot hold `{}`", field.key, shortened(text)))
        .fix(format!("use up to {LONGEST} Latin letters and digits{others}")))
}

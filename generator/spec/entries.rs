//! A map with a fixed set of keys, as in a board file or an implementation.

use super::value::{Field, same_word};
use super::yaml::Value;
use crate::error::Result;
use crate::text::{alternatives, closest, shortened};

/// A map whose keys are all known, and each there once.
pub struct Entries<'a> {
    map: Field<'a>,
    found: Vec<Field<'a>>,
}

impl<'a> Entries<'a> {
    pub fn new(map: Field<'a>, keys: &[&'static str]) -> Result<Self> {
        let mut entries = Self { map, found: Vec::new() };
        let mut merged = Vec::new();
        for (name, value) in pairs(map)? {
            let typed = name.text()?;
            if typed == "<<" {
                merged.extend(value.one_or_more());
                continue;
            }
            let Some(&key) = keys.iter().find(|key| same_word(key, typed)) else {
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
        // `get` takes the first, so the map's own keys win.
        for map in merged {
            entries.found.extend(Self::new(map, keys)?.found);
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
            .fix("put a space after each colon"));
    };
    let field = |node| Field { key: map.key, node };
    Ok(pairs.iter().map(|(name, value)| (field(name), field(value))).collect())
}

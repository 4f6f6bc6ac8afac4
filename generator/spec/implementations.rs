//! The outside RTL that a spec lists under `implementations`.
//!
//! Only the form of an entry is checked here. Its files are not looked at, so that `generate` needs
//! none of them.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::entries::{Entries, pairs};
use super::fields::{Fields, settable_key};
use super::keys::{self, Key};
use super::value::Field;
use super::yaml::{Node, Value};
use crate::error::{Place, Result};
use crate::text::shortened;

const KEYS: &[&str] = &[
    "block",
    "top",
    "function",
    "rtl",
    "file_list",
    "ports",
    "params",
    "tie",
    "include",
    "define",
    "set",
];

/// A module or a function that should equal one block of the spec.
pub struct Implementation {
    /// Its place in the list, counted from 1.
    pub number: usize,
    pub place: Place,
    pub block: (String, Place),
    pub top: String,
    pub is_function: bool,
    pub rtl: Vec<(PathBuf, Place)>,
    pub file_lists: Vec<(PathBuf, Place)>,
    pub includes: Vec<(PathBuf, Place)>,
    pub ports: Vec<(String, String)>,
    pub params: Vec<(String, String)>,
    pub ties: Vec<(String, String)>,
    pub defines: Vec<(String, String)>,
    /// The keys of the spec that differ for this module.
    pub(super) settings: Vec<(&'static Key, Node)>,
}

/// The entries of a document of `file`.
pub(super) fn read(file: &Path, fields: &Fields) -> Result<Vec<Implementation>> {
    let list = fields.get(keys::IMPLEMENTATIONS).map_or(Vec::new(), Field::one_or_more);
    let folder = file.parent().unwrap_or(Path::new(""));
    (1..).zip(list).map(|(number, map)| entry(number, map, folder)).collect()
}

fn entry(number: usize, map: Field, folder: &Path) -> Result<Implementation> {
    let entries = Entries::new(map, KEYS)?;
    let block = entries.require("block", "encoder")?;
    let top = match (entries.get("top"), entries.get("function")) {
        (Some(_), Some(function)) => {
            return Err(function
                .error("`function` cannot go with `top`")
                .fix("remove one of them"));
        }
        (None, Some(function)) => function,
        _ => entries.require("top", "ecc_encoder")?,
    };
    let paths = |key| -> Result<Vec<_>> {
        let located = |item: Field| {
            Ok((folder.join(item.text()?.replace('\\', "/")), item.node.place.clone()))
        };
        entries.get(key).into_iter().flat_map(Field::one_or_more).map(located).collect()
    };
    let (rtl, file_lists) = (paths("rtl")?, paths("file_list")?);
    if rtl.is_empty() && file_lists.is_empty() {
        return Err(map
            .error("this implementation has no RTL file")
            .fix("name its files, as in `rtl: [ecc.v]`"));
    }
    let named = |key, default| entries.get(key).map_or(Ok(Vec::new()), |it| values(it, default));
    Ok(Implementation {
        number,
        place: map.node.place.clone(),
        block: (block.text()?.to_owned(), block.node.place.clone()),
        top: top.text()?.to_owned(),
        is_function: top.key == "function",
        rtl,
        file_lists,
        includes: paths("include")?,
        ports: named("ports", None)?,
        params: named("params", None)?,
        ties: named("tie", None)?,
        defines: named("define", Some("1"))?,
        settings: entries.get("set").map_or(Ok(Vec::new()), settings)?,
    })
}

/// A map of names to values, or texts of `NAME=VALUE` as the command line has them. A name alone
/// has the value `default`.
fn values(field: Field, default: Option<&str>) -> Result<Vec<(String, String)>> {
    let mut found = Vec::new();
    for item in field.one_or_more() {
        let mut add = |name: &str, value: Option<String>, at: Field| -> Result<()> {
            let value = value.or(default.map(str::to_owned)).ok_or_else(|| {
                at.error(format!("`{}` in `{}` has no value", shortened(name), field.key))
                    .fix(format!("write it like `{}: {{NAME: VALUE}}`", field.key))
            })?;
            found.push((name.trim().to_owned(), value.trim().to_owned()));
            Ok(())
        };
        if let Value::Map(_) = item.node.value {
            for (name, value) in pairs(item)? {
                add(name.text()?, value_text(value)?, name)?;
            }
        } else {
            let text = item.text()?;
            match text.split_once('=') {
                Some((name, value)) => add(name, Some(value.to_owned()), item)?,
                None => add(text, None, item)?,
            }
        }
    }
    Ok(found)
}

/// To YAML, a concatenation such as `{ecc, data}` is a map without values.
fn value_text(value: Field) -> Result<Option<String>> {
    let is_blank = |node: &Node| matches!(&node.value, Value::Text(text) if text.trim().is_empty());
    match &value.node.value {
        _ if is_blank(value.node) => Ok(None),
        Value::Map(parts) if parts.iter().all(|(_, value)| is_blank(value)) => {
            let parts: Vec<_> = pairs(value)?.iter().map(|(part, _)| part.text()).try_collect()?;
            Ok(Some(format!("{{{}}}", parts.join(","))))
        }
        _ => Ok(Some(value.text().map_err(|error| error.fix("put it in quotes"))?.to_owned())),
    }
}

fn settings(map: Field) -> Result<Vec<(&'static Key, Node)>> {
    let mut settings: Vec<(&Key, Node)> = Vec::new();
    for (name, value) in pairs(map)? {
        let key = settable_key(name.text()?).map_err(|error| error.at(&name.node.place))?;
        if key.name == keys::NAME.name {
            return Err(name.error("`set` cannot rename a design").fix("name the module in `top`"));
        }
        if settings.iter().any(|(earlier, _)| earlier.name == key.name) {
            return Err(name.error(format!("`{key}` is set twice")).fix("remove one of them"));
        }
        settings.push((key, value.node.clone()));
    }
    Ok(settings)
}

//! Proves the modules that specs list under `implementations`.

use std::path::PathBuf;

use itertools::{Itertools, chain};

use super::entry_text::in_entry_terms;
use super::equiv::{block_named, equiv};
use super::rtl::ForeignRtl;
use crate::design::Design;
use crate::error::{Error, ErrorKind, Place, Result};
use crate::hdl::Language;
use crate::sim::runner::CheckOptions;
use crate::sim::syntax::text::File;
use crate::sim::verdict::{Check, Method, Verdict};
use crate::spec::Implementation;

/// An entry, with the first design of the spec that lists it.
pub struct Listed<'a> {
    pub owner: &'a Design,
    entry: &'a Implementation,
}

impl<'a> Listed<'a> {
    /// Each entry of `designs` once, however many widths its spec has.
    pub fn all_of(designs: &'a [Design]) -> Vec<Self> {
        let owners = designs.iter().dedup_by(|a, b| a.spec.shares_document_with(&b.spec));
        let entries = |owner: &'a Design| {
            owner.spec.implementations.iter().map(move |entry| Self { owner, entry })
        };
        owners.flat_map(entries).collect()
    }

    /// The design that the entry stands for, and its verdict. A bad entry is inconclusive, for a
    /// reason of [`ErrorKind::Input`], so that it does not keep the others from theirs.
    pub fn prove(&self, options: &CheckOptions) -> (Design, Check) {
        let Self { owner, entry } = *self;
        let (design, outcome) = match owner.spec.implemented_by(entry).and_then(Design::of) {
            Ok(design) => {
                let outcome = self.compare(&design, options);
                (design, outcome)
            }
            Err(reason) => (owner.clone(), Err(reason)),
        };
        let mut check = outcome.unwrap_or_else(|reason| self.refused(&design, reason));
        match &mut check.verdict {
            Verdict::Fail(mismatch) => mismatch.hint = mismatch.hint.as_deref().map(in_entry_terms),
            Verdict::Inconclusive(reason) => *reason = self.about_entry(reason),
            Verdict::Pass | Verdict::Unproved(_) => {}
        }
        check.entry = Some((entry.number, entry.place.to_string()));
        (design, check)
    }

    fn compare(&self, design: &Design, options: &CheckOptions) -> Result<Check> {
        let entry = self.entry;
        let (block, place) = &entry.block;
        block_named(design, block).map_err(|error| error.at(place))?;
        for (path, place) in chain!(&entry.rtl, &entry.file_lists, &entry.includes) {
            path.metadata().map_err(|cause| {
                Error::file("read", path, &cause)
                    .fix("check the path, which counts from the spec's folder")
                    .at(place)
            })?;
        }
        // Two entries may stand for one block, and their VCDs would have one name.
        let own_folder = format!("{}_{}", design.name(), entry.number);
        let waves = options.waves.as_ref().map(|dir| dir.join(own_folder));
        equiv(design, block, &self.rtl(), &CheckOptions { waves, ..options.clone() })
    }

    fn rtl(&self) -> ForeignRtl {
        let entry = self.entry;
        let paths = |list: &[(PathBuf, Place)]| list.iter().map(|it| it.0.clone()).collect_vec();
        ForeignRtl {
            is_function: entry.is_function,
            file_lists: paths(&entry.file_lists),
            parameters: entry.params.clone(),
            include_dirs: paths(&entry.includes),
            defines: entry.defines.clone(),
            ports: entry.ports.clone(),
            ties: entry.ties.clone(),
            ..ForeignRtl::new(&entry.top, paths(&entry.rtl))
        }
    }

    fn refused(&self, design: &Design, reason: Error) -> Check {
        let entry = self.entry;
        let block = block_named(design, &entry.block.0).map_or("unknown", |block| block.kind);
        let language = entry.rtl.iter().find_map(|(path, _)| File::language_of(path));
        let language = language.unwrap_or(Language::Verilog);
        Check {
            verdict: Verdict::Inconclusive(reason),
            ..Check::of_module(design, block, &entry.top, language, Method::Proof)
        }
    }

    /// `reason` with its options as an entry writes them, and at the entry if that is at fault.
    fn about_entry(&self, reason: &Error) -> Error {
        let mut reworded = reason.clone().reworded(in_entry_terms);
        if let Some(advice) = reason.advice() {
            reworded = reworded.fix(in_entry_terms(advice));
        }
        if reason.kind() == ErrorKind::Input { reworded.at(&self.entry.place) } else { reworded }
    }
}

//! A generated block, with eccrtl's check of a mutant and the independent ones.

use std::time::Duration;

use eccrtl::{Check, CheckOptions, Design, GeneratedFile, Language, Loader, Mismatch};
use itertools::Itertools;

use super::kinds::{Kind, Promise};
use super::miter::{DESIGN, Miter, Proof};
use super::replay::{self, Sighting};
use super::vhdl;

/// The command that is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Verify,
    /// With its time limit.
    Prove(Duration),
}

pub struct Subject<'a> {
    pub kind: &'a Kind,
    design: Design,
    pub module: String,
    pub files: Vec<GeneratedFile>,
    /// The same in Verilog, whatever their language.
    pub verilog: Vec<GeneratedFile>,
    /// The modules that eccrtl checks as blocks.
    blocks: Vec<String>,
    oracle_seconds: u32,
}

impl<'a> Subject<'a> {
    /// Panics unless the block as it is passes, since every mutant would then seem caught.
    pub fn new(kind: &'a Kind, command: Command, oracle_seconds: u32) -> Self {
        let spec = format!("{{name: {DESIGN}, optimize: none, {}, {}}}", kind.keys, kind.reset);
        let design = Loader::new().parse("mutation.yaml", &spec).unwrap().remove(0);
        let module = format!("{DESIGN}_{}", kind.block);
        let files_in = |language| design.files(&[language]).unwrap();
        let needed = parts_of(&module, &files_in(Language::Verilog), &[]);
        let [files, verilog] =
            [kind.language, Language::Verilog].map(|it| only(&needed, files_in(it), command));
        let blocks = Vec::new();
        let mut subject = Self { kind, design, module, files, verilog, blocks, oracle_seconds };
        let checks = subject.run(command, &subject.files);
        let check = checks.iter().find(|check| check.module == subject.module).unwrap();
        let holds_in_part = check.is_unproved() && kind.proved_part.is_some();
        assert!(check.passed() || holds_in_part, "{}: {check:#?}", kind.name);
        subject.blocks = checks.into_iter().map(|check| check.module).collect();
        let is_provable = subject.compare(&subject.files, &kind.promise) == Proof::Same;
        assert!(is_provable, "{}: ABC does not prove it equal to itself", kind.name);
        subject
    }

    /// Its own file and its helpers'. A block within this one has a check of its own.
    pub fn own_files(&self) -> Vec<&GeneratedFile> {
        self.files_of(&parts_of(&self.module, &self.verilog, &self.blocks))
    }

    /// The other files that it needs.
    pub fn inner_files(&self) -> Vec<&GeneratedFile> {
        let own = parts_of(&self.module, &self.verilog, &self.blocks);
        let all = parts_of(&self.module, &self.verilog, &[]);
        self.files_of(&all.into_iter().filter(|it| !own.contains(it)).collect_vec())
    }

    fn files_of(&self, modules: &[String]) -> Vec<&GeneratedFile> {
        let file = |module| self.files.iter().find(|file| file.module == module);
        modules.iter().filter_map(|module| file(module.as_str())).collect()
    }

    /// What `command` says of the block in `files`.
    pub fn check(&self, command: Command, files: &[GeneratedFile]) -> Check {
        let checks = self.run(command, files);
        checks.into_iter().find(|check| check.module == self.module).unwrap()
    }

    fn run(&self, command: Command, files: &[GeneratedFile]) -> Vec<Check> {
        let folder = tempfile::tempdir().unwrap();
        for file in files {
            std::fs::write(folder.path().join(file.file_name()), &file.text).unwrap();
        }
        let (mut options, designs) = (CheckOptions::default(), std::slice::from_ref(&self.design));
        options.languages = vec![self.kind.language];
        options.dir = Some(folder.path().to_owned());
        match command {
            Command::Verify => eccrtl::verify(designs, &options).unwrap(),
            Command::Prove(time_limit) => {
                options.time_limit = time_limit;
                eccrtl::prove(designs, &options).unwrap()
            }
        }
    }

    /// Whether `files` can ever differ from the original in what `promise` covers.
    pub fn compare(&self, files: &[GeneratedFile], promise: &Promise) -> Proof {
        self.miter(files, promise).map_or(Proof::Undecided, |it| it.decide(self.oracle_seconds))
    }

    /// What the trace of `mismatch` shows of `files`, if they compile.
    pub fn replay(&self, files: &[GeneratedFile], mismatch: &Mismatch) -> Option<Sighting> {
        replay::run(&self.miter(files, &self.kind.promise)?, mismatch)
    }

    fn miter(&self, files: &[GeneratedFile], promise: &Promise) -> Option<Miter> {
        let mutant = match self.kind.language {
            Language::Vhdl => vhdl::as_verilog(files, &self.module)?,
            _ => files.iter().map(|file| &file.text).join("\n"),
        };
        Some(Miter::new(&self.verilog, &mutant, &self.module, promise))
    }
}

/// A module and all below it, leaving out the `excluded` ones.
fn parts_of(module: &str, files: &[GeneratedFile], excluded: &[String]) -> Vec<String> {
    let own = files.iter().find(|file| file.module == module).unwrap();
    let is_used = |other: &&String| own.text.contains(&format!("\n  {other} "));
    let used = files.iter().map(|file| &file.module).filter(is_used);
    let below =
        used.filter(|it| !excluded.contains(it)).flat_map(|it| parts_of(it, files, excluded));
    [module.to_owned()].into_iter().chain(below).unique().collect()
}

/// Empties the modules that are not `needed`. They then fail at once, where passing would take most
/// of a run. `verify` compiles all together, so for it they keep their ports.
fn only(needed: &[String], mut files: Vec<GeneratedFile>, command: Command) -> Vec<GeneratedFile> {
    for file in files.iter_mut().filter(|file| !needed.contains(&file.module)) {
        if command == Command::Verify {
            let body = file.text.find("\n);").unwrap()..file.text.rfind("endmodule").unwrap();
            file.text.replace_range(body, "\n);\n");
        } else {
            file.text.clear();
        }
    }
    files
}

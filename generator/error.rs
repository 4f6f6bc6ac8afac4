//! Errors that name the file, the line, the cause and the fix.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use miette::{Diagnostic, LabeledSpan, NamedSource, SourceCode};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bad spec, word, path or option.
    Input,
    /// An external tool is missing, failed or hung.
    Tool,
    /// A fault in eccrtl itself, caught before it could reach any output.
    Internal,
}

/// A named text that errors can point into.
pub(crate) type Source = Arc<NamedSource<String>>;

/// A stretch of a [`Source`].
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub source: Source,
    pub span: Range<usize>,
}

impl Place {
    pub fn line(&self) -> usize {
        let before = self.source.inner().bytes().take(self.span.start);
        1 + before.filter(|&byte| byte == b'\n').count()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.source.name(), self.line())
    }
}

/// What went wrong, where, and what to do about it.
///
/// `Display` gives `file:line: cause`. `Debug` adds the fix, so `?` and `unwrap` in a build
/// script read well. It is also a [`miette::Diagnostic`] that shows the line itself.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    fix: Option<String>,
    place: Option<Place>,
    is_in_rtl: bool,
    needed_depth: Option<usize>,
}

impl Error {
    fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            fix: None,
            place: None,
            is_in_rtl: false,
            needed_depth: None,
        }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn tool(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Tool, message.into())
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message.into())
            .fix("this is a bug in eccrtl; please report it with your spec")
    }

    /// An XOR network needs `levels`, which is more than it was allowed.
    pub(crate) fn too_deep(levels: usize) -> Self {
        let mut error = Self::input(format!("a network of XORs needs {levels} levels"));
        error.0.needed_depth = Some(levels);
        error
    }

    pub(crate) fn needed_depth(&self) -> Option<usize> {
        self.0.needed_depth
    }

    /// A failure to `action` ("read", "write") one of the user's files.
    pub(crate) fn file(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        use std::io::ErrorKind::{NotFound, PermissionDenied, ReadOnlyFilesystem, StorageFull};
        let error = Self::input(format!("cannot {action} {}: {cause}", path.display()));
        // Access denied, and a violation of sharing or of a lock.
        let may_be_open = cfg!(windows) && matches!(cause.raw_os_error(), Some(5 | 32 | 33));
        match cause.kind() {
            _ if may_be_open => {
                error.fix("close any program that has it open, or check its permissions")
            }
            NotFound => error.fix("check the path"),
            PermissionDenied | ReadOnlyFilesystem => error.fix("check its permissions"),
            StorageFull => error.fix("free some disk space"),
            _ => error,
        }
    }

    pub(crate) fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    /// Blames the RTL that is being checked, as against a limit of eccrtl or of a tool.
    pub(crate) fn in_rtl(mut self) -> Self {
        self.0.is_in_rtl = true;
        self
    }

    pub(crate) fn is_in_rtl(&self) -> bool {
        self.0.is_in_rtl
    }

    /// The same fault in other words.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = reword(&self.0.message);
        self
    }

    /// Points the error at `place`, unless it already points somewhere more exact.
    pub(crate) fn at(mut self, place: &Place) -> Self {
        self.0.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Names `spec` if the error points elsewhere, as at a `--set` that reached many specs.
    pub(crate) fn about(self, spec: &Source) -> Self {
        match self.0.place.as_ref().is_some_and(|place| !Arc::ptr_eq(&place.source, spec)) {
            true => self.reworded(|message| format!("{message} (for {})", spec.name())),
            false => self,
        }
    }

    /// Whether it points into a text whose lines are fit to be shown.
    pub(crate) fn has_short_excerpt(&self) -> bool {
        let is_fit =
            |line: &str| line.len() < 400 && !line.contains(|c: char| c.is_control() && c != '\t');
        self.0.place.as_ref().is_some_and(|place| {
            place.source.inner().lines().skip(place.line().saturating_sub(2)).take(3).all(is_fit)
        })
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place or the fix.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn advice(&self) -> Option<&str> {
        self.0.fix.as_deref()
    }

    /// The line of the spec at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(Place::line)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.0.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")?;
        self.advice().map_or(Ok(()), |fix| write!(f, "\nhelp: {fix}"))
    }
}

impl std::error::Error for Error {}

impl Diagnostic for Error {
    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.advice()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.0.place.as_ref()?.source.as_ref())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.0.place.as_ref()?.span.clone();
        Some(Box::new(std::iter::once(LabeledSpan::underline(span))))
    }
}

impl From<askama::Error> for Error {
    fn from(cause: askama::Error) -> Self {
        Self::internal(format!("a template failed: {cause}"))
    }
}

//! Every error of a body.

use alloc::vec::Vec;
use core::fmt;

use crate::Error;

/// One or more [`Error`]s. Reading a body stops at 50. `Display` gives each a line.
///
/// ```
/// use optional_values::json;
///
/// let errors = json::read_all::<Vec<u8>>(br#"[1, "two", 3, -4]"#).unwrap_err();
/// assert!(errors.iter().map(|error| error.path()).eq(["1", "3"]));
/// assert!(!errors.is_truncated());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Errors {
    list: Vec<Error>,
    is_truncated: bool,
}

impl Errors {
    /// The first error. There always is one.
    #[must_use]
    pub fn first(&self) -> &Error {
        &self.list[0]
    }

    /// Each error.
    pub fn iter(&self) -> core::slice::Iter<'_, Error> {
        self.list.iter()
    }

    /// Returns `true` if the body has more errors than these.
    #[must_use]
    pub const fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    #[cfg(feature = "web")]
    pub(crate) fn push(&mut self, error: Error) {
        self.list.push(error);
    }

    /// The same errors, with each long path cut short as a long message is.
    #[cfg(feature = "web")]
    pub(crate) fn with_short_paths(&self) -> Self {
        let shorten = |error: &Error| {
            let path = crate::wire::wording::shortened(error.path());
            Error::new(error.kind(), error.message()).under_path(&path)
        };
        Self { list: self.iter().map(shorten).collect(), is_truncated: self.is_truncated }
    }

    /// Removes the first error if a later one reports the same mistake at a more exact path.
    ///
    /// The list always has the error that `read` gives. Inside serde's buffers, that error knows
    /// only the start of its path.
    #[cfg(feature = "web")]
    pub(crate) fn each_once(mut self) -> Self {
        let first = self.first();
        let is_more_exact = |error: &Error| {
            error.kind() == first.kind()
                && error.path() != first.path()
                && crate::path::is_within(error.path(), first.path())
        };
        if self.iter().any(is_more_exact) {
            self.list.remove(0);
        }
        self
    }
}

/// The errors found so far.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) list: Vec<Error>,
    pub(crate) is_full: bool,
}

impl Findings {
    const MAX_ERRORS: usize = 50;
    /// The limit on the total length of the paths. Without it, one long key would be copied into
    /// the path of every error below it.
    const MAX_PATH_BYTES: usize = 64 * 1024;

    pub(crate) fn push(&mut self, error: Error) {
        let path_bytes: usize = self.list.iter().map(|error| error.path().len()).sum();
        self.is_full |= self.list.len() == Self::MAX_ERRORS || path_bytes > Self::MAX_PATH_BYTES;
        if !self.is_full {
            self.list.push(error);
        }
    }

    /// The list, unless it is empty.
    #[cfg(feature = "derive")]
    pub(crate) fn finish(self) -> Option<Errors> {
        (!self.list.is_empty()).then_some(Errors { list: self.list, is_truncated: self.is_full })
    }

    /// The list, with `first` at its start unless it has that already.
    pub(crate) fn finish_with(mut self, first: Error) -> Errors {
        if !self
            .list
            .iter()
            .any(|error| error.path() == first.path() && error.kind() == first.kind())
        {
            self.list.insert(0, first);
        }
        let is_truncated = self.is_full || self.list.len() > Self::MAX_ERRORS;
        self.list.truncate(Self::MAX_ERRORS);
        Errors { list: self.list, is_truncated }
    }
}

impl From<Error> for Errors {
    fn from(error: Error) -> Self {
        Findings::default().finish_with(error)
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a Error;
    type IntoIter = core::slice::Iter<'a, Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Errors {
    type Item = Error;
    type IntoIter = alloc::vec::IntoIter<Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first().fmt(formatter)?;
        self.iter().skip(1).try_for_each(|error| write!(formatter, "\n{error}"))?;
        if self.is_truncated {
            write!(formatter, "\nstopped after {} errors; there are more", self.list.len())?;
        }
        Ok(())
    }
}

impl core::error::Error for Errors {}

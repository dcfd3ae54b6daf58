//! Writing paths. `json::segments` reads them.

use alloc::string::String;

/// Writes an object's key as one segment of a path.
///
/// ```
/// use optional_values::json::escape_key;
///
/// assert_eq!(escape_key("example.com"), r"example\.com");
/// assert_eq!(escape_key("42"), r"\42");
/// assert_eq!(escape_key(""), r"\e");
/// ```
#[cfg(any(feature = "derive", feature = "json"))]
#[must_use]
#[cfg_attr(not(feature = "json"), allow(unreachable_pub))]
pub fn escape_key(key: &str) -> String {
    let mut segment = String::with_capacity(key.len());
    push_key(&mut segment, key);
    segment
}

/// Extends `path` by an object's key.
pub(crate) fn push_key(path: &mut String, key: &str) {
    separate(path);
    if is_plain(key) {
        return path.push_str(key);
    }
    if key.is_empty() {
        path.push_str(r"\e");
    } else if is_digits(key) {
        path.push('\\');
    }
    for character in key.chars() {
        if matches!(character, '.' | '\\') {
            path.push('\\');
        }
        path.push(character);
    }
}

/// The path of the member `key` of `parent`.
#[cfg(feature = "json")]
pub(crate) fn child(parent: &str, key: String) -> String {
    if parent.is_empty() && is_plain(&key) {
        return key;
    }
    let mut path = String::with_capacity(parent.len() + 1 + key.len());
    path.push_str(parent);
    push_key(&mut path, &key);
    path
}

/// Extends `path` by an array's index.
#[cfg(feature = "json")]
pub(crate) fn push_index(path: &mut String, index: usize) {
    use core::fmt::Write;

    separate(path);
    // Writing to a `String` cannot fail.
    let _ = write!(path, "{index}");
}

/// Puts the path `parent` in front of `path`.
pub(crate) fn prepend(path: &mut String, parent: &str) {
    if !path.is_empty() && !parent.is_empty() {
        path.insert(0, '.');
    }
    path.insert_str(0, parent);
}

/// The limit on a function that returns many paths. Each has a copy of the keys above it, so a
/// body with a long key and many children could otherwise fill the memory.
#[cfg(feature = "json")]
#[derive(Default)]
pub(crate) struct Budget {
    spent: usize,
}

#[cfg(feature = "json")]
impl Budget {
    /// A path up to this length is free.
    const SHORT: usize = 256;
    const MEBIBYTES: usize = 16;

    /// Counts one more path of `length` bytes.
    #[inline]
    pub(crate) fn spend(&mut self, length: usize) -> Result<(), crate::Error> {
        if length > Self::SHORT {
            self.spent += length;
            if self.spent > Self::MEBIBYTES << 20 {
                return Err(Self::exceeded());
            }
        }
        Ok(())
    }

    #[cold]
    fn exceeded() -> crate::Error {
        let (short, total) = (Self::SHORT, Self::MEBIBYTES);
        let problem = alloc::format!(
            "the keys are too long: paths of more than {short} bytes may total {total} MiB"
        );
        crate::Error::new(crate::ErrorKind::LimitExceeded, problem)
    }
}

/// Whether `path` is `parent`, or lies below it.
pub(crate) fn is_within(path: &str, parent: &str) -> bool {
    // After a lone backslash, a dot is part of a key.
    let is_whole = parent.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0;
    path.strip_prefix(parent).is_some_and(|rest| {
        rest.is_empty() || parent.is_empty() || is_whole && rest.starts_with('.')
    })
}

/// Whether `text` would read as an index.
pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `key` is written as it is.
fn is_plain(key: &str) -> bool {
    !key.is_empty() && !is_digits(key) && !key.bytes().any(|byte| matches!(byte, b'.' | b'\\'))
}

fn separate(path: &mut String) {
    if !path.is_empty() {
        path.push('.');
    }
}

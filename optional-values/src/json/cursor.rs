//! Moving through JSON text that is known to be well-formed. On other text the result is
//! meaningless, but nothing panics.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde::de::DeserializeSeed;

use crate::wire::borrow::Text;

/// The start and end of each long list or object that has been skipped, in order. Without this
/// cache, each would be scanned again for every level around it.
pub(super) type Ends = Vec<(usize, usize)>;

const LONG: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) const fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// A parser for the value here.
    ///
    /// It reads bytes, so that it is another type than the parser of `serde_json::from_str`. If the two
    /// shared their code, the compiler would inline less of it, and a user's `from_str` would be slower.
    pub(super) fn parser(self) -> serde_json::Deserializer<serde_json::de::SliceRead<'a>> {
        serde_json::Deserializer::from_slice(
            self.text.as_bytes().get(self.at..).unwrap_or_default(),
        )
    }

    /// The next byte that is neither white space nor a separator. Zero at the end.
    pub(super) fn peek(&mut self) -> u8 {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            if !matches!(byte, b' ' | b'\n' | b'\r' | b'\t' | b',' | b':') {
                return byte;
            }
            self.at += 1;
        }
        0
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        matches!(self.peek(), b']' | b'}' | 0)
    }

    pub(super) fn skip_value(&mut self, ends: &mut Ends) {
        let bytes = self.text.as_bytes();
        let (first, start) = (self.peek(), self.at);
        self.at += 1;
        match first {
            b'[' | b'{' => {
                let place = ends.partition_point(|&(other, _)| other < start);
                if let Some(&(_, end)) = ends.get(place).filter(|(other, _)| *other == start) {
                    self.at = end;
                    return;
                }
                while !self.is_at_end() {
                    self.skip_value(ends);
                }
                self.at += 1;
                if self.at - start > LONG {
                    ends.insert(place, (start, self.at));
                }
            }
            b'"' => {
                while let Some(&byte) = bytes.get(self.at) {
                    self.at += if byte == b'\\' { 2 } else { 1 };
                    if byte == b'"' {
                        break;
                    }
                }
            }
            _ => {
                while bytes.get(self.at).is_some_and(|byte| !matches!(byte, b',' | b']' | b'}')) {
                    self.at += 1;
                }
            }
        }
    }

    /// Moves from a key to its value. `None` at the end of the object.
    pub(super) fn key(&mut self) -> Option<Cow<'a, str>> {
        let key = (self.peek() == b'"').then(|| Text.deserialize(&mut self.parser()))?.ok()?;
        self.skip_value(&mut Ends::new());
        Some(key)
    }

    /// Just inside the list or object here.
    pub(super) fn inside(mut self) -> Self {
        self.peek();
        Self { at: self.at + 1, ..self }
    }

    pub(super) fn member(mut self, name: &str) -> Option<Self> {
        let mut inside = (self.peek() == b'{').then(|| self.inside())?;
        while inside.key()? != name {
            inside.skip_value(&mut Ends::new());
        }
        Some(inside)
    }

    pub(super) fn element(mut self, index: usize) -> Option<Self> {
        let mut inside = (self.peek() == b'[').then(|| self.inside())?;
        (0..index).for_each(|_| inside.skip_value(&mut Ends::new()));
        Some(inside)
    }
}

//! Moving through JSON text that is known to be well-formed. On any other it stays in bounds.

use alloc::borrow::Cow;

use serde::de::DeserializeSeed;

use crate::wire::borrow::Text;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) const fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// A parser for the value here.
    pub(super) fn parser(self) -> serde_json::Deserializer<serde_json::de::StrRead<'a>> {
        serde_json::Deserializer::from_str(self.text.get(self.at..).unwrap_or_default())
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

    pub(super) fn skip_value(&mut self) {
        let bytes = self.text.as_bytes();
        let first = self.peek();
        self.at += 1;
        match first {
            b'[' | b'{' => self.leave(),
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

    /// Moves past the end of the list or object that this is in.
    pub(super) fn leave(&mut self) {
        while !self.is_at_end() {
            self.skip_value();
        }
        self.at += 1;
    }

    /// Moves from a key to its value. `None` at the end of the object.
    pub(super) fn key(&mut self) -> Option<Cow<'a, str>> {
        let key = (self.peek() == b'"').then(|| Text.deserialize(&mut self.parser()))?.ok()?;
        self.skip_value();
        Some(key)
    }

    fn enter(mut self, bracket: u8) -> Option<Self> {
        (self.peek() == bracket).then(|| Self { at: self.at + 1, ..self })
    }

    pub(super) fn member(self, name: &str) -> Option<Self> {
        let mut inside = self.enter(b'{')?;
        while inside.key()? != name {
            inside.skip_value();
        }
        Some(inside)
    }

    pub(super) fn element(self, index: usize) -> Option<Self> {
        let mut inside = self.enter(b'[')?;
        (0..index).for_each(|_| inside.skip_value());
        Some(inside)
    }
}

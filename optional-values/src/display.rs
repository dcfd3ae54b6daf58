//! Showing an `OptionalValue`.

use core::fmt::{self, Alignment, Display, Formatter, Write};

use crate::OptionalValue;

/// Shows the value with the formatter's options, or else `null` or `unspecified`.
///
/// A width and an alignment also apply to the two words, but a precision never cuts them short.
///
/// ```
/// use optional_values::OptionalValue::{Null, Unspecified, Value};
///
/// let prices = [Value(1.5), Null, Unspecified].map(|price| format!("{price:>6.2}"));
/// assert_eq!(prices, ["  1.50", "  null", "unspecified"]);
/// ```
impl<T: Display> Display for OptionalValue<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unspecified => pad("unspecified", formatter),
            Self::Null => pad("null", formatter),
            Self::Value(value) => value.fmt(formatter),
        }
    }
}

/// `Formatter::pad`, except that it ignores the precision.
fn pad(word: &str, formatter: &mut Formatter<'_>) -> fmt::Result {
    let gap = formatter.width().unwrap_or(0).saturating_sub(word.len());
    let before = match formatter.align() {
        Some(Alignment::Left) | None => 0,
        Some(Alignment::Center) => gap / 2,
        Some(Alignment::Right) => gap,
    };
    let fill = formatter.fill();
    (0..before).try_for_each(|_| formatter.write_char(fill))?;
    formatter.write_str(word)?;
    (before..gap).try_for_each(|_| formatter.write_char(fill))
}

/// Takes the place of a secret in the `Debug` of a generated patch.
#[cfg(feature = "derive")]
pub struct Hidden;

#[cfg(feature = "derive")]
impl fmt::Debug for Hidden {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("<hidden>")
    }
}

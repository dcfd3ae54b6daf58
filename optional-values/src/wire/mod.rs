//! How the three states cross serde, in any format.

#[cfg(any(feature = "derive", feature = "json"))]
pub(crate) mod borrow;
#[cfg(any(feature = "derive", feature = "json"))]
pub(crate) mod channel;
pub(crate) mod finite;
#[cfg(feature = "derive")]
pub(crate) mod hint;
#[cfg(feature = "derive")]
pub(crate) mod inspect;
pub(crate) mod names;
mod non_null;
#[cfg(feature = "derive")]
pub(crate) mod numbers;
#[cfg(feature = "derive")]
pub(crate) mod outline;
mod presence;
pub(crate) mod read;
#[cfg(feature = "derive")]
pub(crate) mod replay;
pub(crate) mod watch;
#[cfg(any(feature = "derive", feature = "json"))]
pub(crate) mod wording;
pub(crate) mod write;

pub(crate) use presence::presence_of;
#[cfg(feature = "derive")]
pub(crate) use presence::wrapped_presence;

/// The name of the newtype that an `OptionalValue` presents itself as. Serde answers a request for
/// an option with `None` both for null and for a missing key; a request for a newtype tells them
/// apart.
const NEWTYPE: &str = "OptionalValue";

/// Implements methods of `Serializer` by an expression that ignores their arguments.
macro_rules! stub_methods {
    (scalars_but_text => $result:expr) => {
        $crate::wire::stub_methods! {
            $result;
            serialize_bool(bool) -> Ok, serialize_char(char) -> Ok,
            serialize_i8(i8) -> Ok, serialize_i16(i16) -> Ok, serialize_i32(i32) -> Ok,
            serialize_i64(i64) -> Ok, serialize_i128(i128) -> Ok,
            serialize_u8(u8) -> Ok, serialize_u16(u16) -> Ok, serialize_u32(u32) -> Ok,
            serialize_u64(u64) -> Ok, serialize_u128(u128) -> Ok,
            serialize_f32(f32) -> Ok, serialize_f64(f64) -> Ok,
            serialize_bytes(&[u8]) -> Ok,
            serialize_unit_variant(&'static str, u32, &'static str) -> Ok
        }
    };
    (compounds_but_maps => $result:expr) => {
        type SerializeSeq = serde::ser::Impossible<Self::Ok, Self::Error>;
        type SerializeTuple = Self::SerializeSeq;
        type SerializeTupleStruct = Self::SerializeSeq;
        type SerializeTupleVariant = Self::SerializeSeq;
        type SerializeStruct = Self::SerializeSeq;
        type SerializeStructVariant = Self::SerializeSeq;

        $crate::wire::stub_methods! {
            $result;
            serialize_seq(Option<usize>) -> SerializeSeq,
            serialize_tuple(usize) -> SerializeTuple,
            serialize_tuple_struct(&'static str, usize) -> SerializeTupleStruct,
            serialize_tuple_variant(&'static str, u32, &'static str, usize) -> SerializeTupleVariant,
            serialize_struct(&'static str, usize) -> SerializeStruct,
            serialize_struct_variant(&'static str, u32, &'static str, usize) -> SerializeStructVariant
        }
    };
    ($result:expr; $($method:ident $(<$value:ident>)? ($($argument:ty),*) -> $output:ident),*) => {$(
        fn $method $(<$value: ?Sized + serde::Serialize>)? (
            self $(, _: $argument)*
        ) -> Result<Self::$output, Self::Error> {
            $result
        }
    )*};
}
pub(crate) use stub_methods;

/// Why we stopped a type's `Serialize` or `Deserialize` early. Unlike serde's own error, it does
/// not allocate.
#[derive(Debug)]
#[allow(unreachable_pub, reason = "reachable through hidden items only")]
pub enum Stop {
    /// The caller has its answer.
    Answered,
    /// The type raised an error.
    Refused,
    /// The type was given a field twice.
    Twice,
}

impl core::fmt::Display for Stop {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        core::fmt::Debug::fmt(self, formatter)
    }
}

impl serde::ser::StdError for Stop {}

impl serde::ser::Error for Stop {
    fn custom<T: core::fmt::Display>(_: T) -> Self {
        Self::Refused
    }
}

impl serde::de::Error for Stop {
    fn custom<T: core::fmt::Display>(_: T) -> Self {
        Self::Refused
    }

    fn duplicate_field(_: &'static str) -> Self {
        Self::Twice
    }
}

//! JSON extractors, which report the errors of a body together.
//!
//! The features `axum` and `actix-web` make them extractors of axum 0.8 and actix-web 4. For any other
//! framework, turn on `web` alone. Then call [`check_content_type`] and [`Json::from_bytes`], and
//! convert the [`Problem`] into an `http::Response`.
//!
//! [`Json`] runs no validation rules; the other two do. All of them ignore unknown keys, unless the
//! type has `#[serde(deny_unknown_fields)]`.
//!
//! | Extractor | Does |
//! |---|---|
//! | [`Json`] | reads the body with [`json::read_all`](crate::json::read_all) |
//! | `garde::Json`, `validator::Json` | also runs the rules, and reports them under wire names |
//!
//! Each takes the content types, and obeys the size limits and the configuration, of the framework's
//! own `Json`. The exception is JSON that would be misread: a JSON Patch, a strategic merge
//! patch, or a merge patch outside a PATCH request. A refusal is a [`Problem`].

#[cfg(feature = "actix-web")]
mod actix;
#[cfg(feature = "axum")]
mod axum;
mod content_type;
#[cfg(feature = "garde-lean")]
pub mod garde;
mod problem;
#[cfg(any(feature = "axum", feature = "actix-web"))]
mod refusal;
#[cfg(any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean"))]
mod rules;
#[cfg(any(
    feature = "schemars",
    feature = "schemars-0_8",
    feature = "utoipa",
    feature = "utoipa-5"
))]
mod schemas;

// One file serves both versions of validator, as in `integrations`.
#[cfg(feature = "validator")]
#[path = "."]
mod v0_21 {
    pub mod validator;

    use ::validator as library;
}
#[cfg(feature = "validator-0_20-lean")]
#[path = "."]
pub(crate) mod v0_20 {
    #[allow(clippy::duplicate_mod)]
    pub(crate) mod validator;

    use validator_0_20 as library;
}

use serde::de::DeserializeOwned;

pub use self::content_type::check_content_type;
pub use self::problem::Problem;
#[cfg(feature = "validator")]
pub use self::v0_21::validator;

/// Declares a `Json`, with what the frameworks' own have.
macro_rules! extractor {
    ($(#[$docs:meta])*) => {
        $(#[$docs])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[must_use]
        pub struct Json<T>(pub T);

        impl<T> Json<T> {
            /// Returns the body.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        impl<T> From<T> for Json<T> {
            fn from(body: T) -> Self {
                Self(body)
            }
        }

        impl<T> core::ops::Deref for Json<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> core::ops::DerefMut for Json<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }

        impl<T: core::fmt::Display> core::fmt::Display for Json<T> {
            fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.0.fmt(formatter)
            }
        }

        impl<T: serde::Serialize> serde::Serialize for Json<T> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }
    };
}
#[cfg(any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean"))]
use extractor;

extractor! {
    /// A JSON body, in place of the framework's own `Json`. It is a response too.
    ///
    /// ```
    /// use optional_values::web::{Json, Problem};
    /// use optional_values::{OptionalFields, OptionalValue};
    ///
    /// #[derive(OptionalFields)]
    /// struct Update {
    ///     email: OptionalValue<String>,
    ///     admin: OptionalValue<bool>,
    /// }
    ///
    /// async fn update(Json(update): Json<Update>) -> Result<Json<Update>, Problem> {
    ///     update.allow_only(&["email"])?;
    ///     Ok(Json(update))
    /// }
    /// ```
}

impl<T: DeserializeOwned> Json<T> {
    /// Reads a body that has been received already.
    ///
    /// # Errors
    ///
    /// As [`json::read_all`](crate::json::read_all).
    pub fn from_bytes(body: &[u8]) -> Result<Self, Problem> {
        Ok(Self(crate::json::read_all(body).map_err(crate::Errors::each_once)?))
    }
}

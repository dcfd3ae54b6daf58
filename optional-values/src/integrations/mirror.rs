//! What the schema integrations share.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use crate::fields::probe::IsNot;

#[diagnostic::on_unimplemented(
    message = "the schema's own derive cannot see this rule, so the schema would be wrong",
    label = "remove that derive, and add `#[optional(schemars)]` or `#[optional(utoipa)]` \
         to the struct"
)]
pub trait SeesRules {}
impl SeesRules for IsNot {}
pub fn refuse_foreign_schema(_: impl SeesRules) {}

//! A field, and what its attributes add up to.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Member, Type, Visibility};

use crate::attr::serde::Sided;
use crate::attr::{self, Flag};
use crate::types;

pub(crate) struct Field<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    /// The field's name. A tuple field gets a made-up one.
    pub(crate) ident: Ident,
    pub(crate) member: Member,
    /// With `Self` spelled out, so that it means the same in a generated struct.
    pub(crate) ty: Type,
    /// The span of the type. It is stored, because finding it converts the whole type to tokens.
    pub(super) ty_span: Span,
    pub(crate) position: usize,
    /// The key under which it is serialized. For the content of a newtype or a variant, it is the
    /// key of its parent, or empty.
    pub(crate) name: String,
    pub(crate) read_name: String,
    pub(crate) serde: attr::serde::Field,
    pub(crate) optional: attr::optional::Field,
    pub(crate) patch: attr::patch::Field,
    pub(crate) sql: attr::sql::Field,
    pub(crate) origin: Origin,
    /// An error has been reported for this field. Expansion leaves it alone, so that one mistake
    /// gives one message while the other fields are still checked.
    pub(crate) broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user declared it, in a struct with named fields.
    Declared,
    /// In a generated patch, where its type is known to be an `OptionalValue`.
    Generated,
    /// It is the content of a newtype or of a variant: their only field.
    Content,
}

impl Field<'_> {
    pub(super) fn make_content(&mut self, key: String) {
        (self.origin, self.read_name, self.name) = (Origin::Content, key.clone(), key);
    }

    /// Works out what `ignore_null`, on this field or `on_struct`, means for a DTO. A field that
    /// never reads null must not hold null either, so it gets `not_null`.
    pub(super) fn settle_ignore_null(&mut self, on_struct: Flag, is_patch: bool) {
        let patch = &mut self.patch;
        // If a field that cannot be null has `ignore_null`, the struct is a model that derives
        // `OptionalFields` too, and the attribute is meant for its patch.
        let own =
            patch.ignore_null.filter(|_| is_patch || types::nullable_inner(&self.ty).is_some());
        patch.ignore_null = own.or(self.optional.not_null.and(on_struct));
        let can_clear = self.optional.empty_as_null.is_some() || self.serde.with.read.is_some();
        self.optional.not_null = self.optional.not_null.or(own.filter(|_| !can_clear));
    }

    pub(crate) fn is_content(&self) -> bool {
        self.origin == Origin::Content
    }

    /// The field's key in the paths of errors and changes. `None` if it has no key of its own.
    pub(crate) fn key(&self) -> Option<&String> {
        let has_none = self.is_flattened() || self.is_content() && self.name.is_empty();
        (!has_none).then_some(&self.name)
    }

    /// The type of a DTO field's value. A converter gets all that is inside the outermost wrapper.
    pub(crate) fn value_type(&self) -> &Type {
        if self.is_content() {
            return &self.ty;
        }
        types::doubled_inner(&self.ty)
            .filter(|_| self.patch.with.is_none())
            .unwrap_or_else(|| types::value_type(&self.ty))
    }

    /// Whether the generated patch leaves this field of a model out.
    pub(crate) fn is_skipped(&self) -> bool {
        self.patch.skip.or(self.patch.read_only).is_some()
    }

    /// Whether a patch applies this field. An `untracked` field is not applied, unless it has `to`,
    /// `with` or `include`.
    pub(crate) fn is_applied(&self) -> bool {
        let asked_for =
            self.patch.include.is_some() || self.patch.to.is_some() || self.is_converted();
        !self.is_skipped() && (self.optional.untracked.is_none() || asked_for)
    }

    /// Whether a model's field has `#[patch(attribute(namespace(name)))]`.
    pub(crate) fn gives_to_patch(&self, namespace: &str, name: &str) -> bool {
        attr::find(&attr::entries_in(&self.patch.attributes, namespace), name).is_some()
    }

    /// Whether a model's field gives its patch a serde codec for `side`: `serialize` or `deserialize`.
    pub(crate) fn gives_codec_to_patch(&self, side: &str) -> bool {
        self.gives_to_patch("serde", "with")
            || self.gives_to_patch("serde", &format!("{side}_with"))
    }

    /// Whether a patch turns its value into another type.
    pub(crate) fn is_converted(&self) -> bool {
        self.patch.with.is_some() || self.patch.into.is_some()
    }

    /// Whether the field may be merged: it is `nested`, or it is the content of a newtype or a
    /// variant.
    pub(crate) fn may_merge(&self) -> bool {
        self.nested().is_some() || self.is_content() && self.replace().is_none()
    }

    /// Whether the field has neither `nested` nor `replace`.
    pub(crate) fn is_unmarked(&self) -> bool {
        self.nested().or(self.replace()).is_none()
    }

    /// For generated code whose errors belong on the field's type. It keeps the macro's hygiene,
    /// and so stays clear of the user's lints.
    pub(crate) fn span(&self) -> Span {
        Span::call_site().located_at(self.ty_span)
    }

    /// The attribute, if any, that makes a null in a body an error.
    pub(crate) fn refuses_null(&self) -> Flag {
        self.optional.not_null.filter(|_| self.patch.ignore_null.is_none())
    }

    /// `&str` and `&[u8]` borrow without being told to, as in serde.
    pub(crate) fn is_borrowed(&self) -> bool {
        self.serde.borrow.is_some()
            || matches!(
                types::ungroup(types::value_type(&self.ty)),
                Type::Reference(to) if types::is_named(&to.elem, &["str"]) || types::is_byte_slice(&to.elem)
            )
    }

    pub(crate) fn is_flattened(&self) -> bool {
        self.serde.flatten.is_some()
    }

    pub(crate) fn is_serialized(&self) -> bool {
        self.serde.skip_serializing.is_none()
    }

    pub(crate) fn is_deserialized(&self) -> bool {
        self.serde.skip_deserializing.is_none()
    }

    pub(crate) fn is_on_the_wire(&self) -> bool {
        self.is_deserialized() || self.is_serialized()
    }

    /// A field that is neither read nor written has no wire name to be tracked by.
    pub(crate) fn is_tracked(&self) -> bool {
        self.optional.untracked.is_none() && self.is_on_the_wire()
    }

    /// The keys that are read into this field.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.read_name)
            .chain(self.serde.aliases.iter().filter(|alias| **alias != self.read_name))
    }

    /// The same, each once, in the order in which serde lists them.
    pub(crate) fn sorted_keys(&self) -> Vec<&String> {
        let mut sorted = Vec::new();
        for key in self.keys() {
            if let Err(place) = sorted.binary_search(&key) {
                sorted.insert(place, key);
            }
        }
        sorted
    }

    pub(crate) fn nested(&self) -> Flag {
        self.optional.nested.or(self.patch.nested)
    }

    pub(crate) fn replace(&self) -> Flag {
        self.optional.replace.or(self.patch.replace).or(self.patch.immutable)
    }

    /// The attribute, if any, that says how the value inside the `Option` or `OptionalValue` is
    /// read or written.
    pub(crate) fn inner_codec(&self) -> Flag {
        self.optional.with.read.as_ref().or(self.optional.with.write.as_ref()).map(Spanned::span)
    }

    /// The attribute, if any, that says how the whole field is read or written.
    pub(crate) fn whole_codec(&self) -> Flag {
        self.serde.with.read.as_ref().or(self.serde.with.write.as_ref()).map(Spanned::span)
    }

    /// Whether `serde_with`'s `double_option` reads it, or writes it.
    pub(crate) fn has_double_option(&self) -> bool {
        let Sided { read, write } = &self.serde.with;
        [read, write]
            .iter()
            .any(|function| types::mentions(function, &|word| word == "double_option"))
    }

    /// The attribute, if any, that makes sense only for an `Option` or an `OptionalValue`.
    pub(crate) fn presence_attribute(&self) -> Flag {
        let optional = &self.optional;
        let rule = optional.not_null.or(optional.required).or(self.patch.ignore_null);
        rule.or(optional.empty_as_null).or(self.inner_codec())
    }
}

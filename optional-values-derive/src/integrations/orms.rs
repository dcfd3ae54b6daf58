//! Warnings for a DTO that also derives SeaORM's `DeriveIntoActiveModel` or Diesel's `AsChangeset`.
//!
//! Those derives go by a field's type and cannot see our attributes. So they would store a password
//! that `#[patch(with = hash)]` was meant to hash.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::diesel;
use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Derive, Field, Input};
use crate::{emit, types};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Orm {
    Diesel,
    SeaOrm,
}

/// What the library would get wrong about a field.
#[derive(Clone, Copy)]
enum Mistake {
    LosesNull,
    StoresAsSent,
}

impl Orm {
    fn namespace(self) -> &'static str {
        match self {
            Self::Diesel => "diesel",
            Self::SeaOrm => "sea_orm",
        }
    }

    fn warning(self, mistake: Mistake) -> &'static str {
        match (self, mistake) {
            (Self::Diesel, Mistake::LosesNull) => {
                "Diesel leaves a column alone for `None`, so a null would not clear it; make the \
                 field an `Option<Option<T>>`"
            }
            (Self::SeaOrm, Mistake::LosesNull) => {
                "SeaORM takes this `None` for `NotSet`, so a null would not clear the column; make \
                 the field an `OptionalValue`"
            }
            (Self::Diesel, Mistake::StoresAsSent) => {
                "Diesel would store this field as it is sent, whatever this attribute says; remove \
                 `AsChangeset` here, give the model `#[derive(Changeset)]` and \
                 `#[changeset(diesel)]`, apply the patch to a `Tracked` model, and store its \
                 `changeset()`"
            }
            (Self::SeaOrm, Mistake::StoresAsSent) => {
                "SeaORM would store this field as it is sent, whatever this attribute says; remove \
                 `DeriveIntoActiveModel`, apply the patch to a copy of the model, and store \
                 `optional_values::active_model_between(&old, &new)`"
            }
        }
    }

    /// Whether the library's derive writes this field at all.
    fn stores(self, input: &Input<'_>, field: &Field<'_>) -> bool {
        if self == Self::SeaOrm {
            return !is_ignored_by_sea_orm(&attr::entries(field.attrs, "sea_orm"));
        }
        let entries = diesel::entries(field.attrs, &[]);
        let column =
            diesel::column_name(&entries).unwrap_or_else(|| field.ident.unraw().to_string());
        !diesel::is_key(&diesel::entries(input.attrs, &[]), &column)
            && attr::find(&entries, "skip_update").is_none()
    }

    fn mistake(self, input: &Input<'_>, field: &Field<'_>) -> Option<(Mistake, Span)> {
        let has_three_states = types::is_named(&field.ty, &["OptionalValue"])
            || types::doubled_inner(&field.ty).is_some();
        let writes_none = [field.attrs, input.attrs].into_iter().find_map(|attrs| {
            attr::find(&attr::entries(attrs, "diesel"), "treat_none_as_null").map(Entry::is_on)
        });
        let keeps_null = has_three_states || self == Self::Diesel && writes_none == Some(true);
        let loses_null = field.optional.required.filter(|_| !keeps_null);
        // On a model that is a DTO too, these attributes are about its generated patch.
        let as_sent = input.patch.target.as_ref().and_then(|_| unseen_attribute(field));
        let as_sent = as_sent.or(field.nested()).map(|span| (Mistake::StoresAsSent, span));
        as_sent.or(loses_null.map(|span| (Mistake::LosesNull, span)))
    }

    /// Statements that give `warnings` if the struct has the library's derive. Only the compiler can
    /// tell that, so each warning is a deprecated method that exists only for such a struct.
    fn warn_if_derived(
        self,
        input: &Input<'_>,
        krate: &TokenStream,
        warnings: &[(Mistake, Span)],
    ) -> TokenStream {
        let header = match self {
            Self::Diesel => quote!(impl<__F: #krate::query_builder::AsChangeset> __Derived<()>),
            Self::SeaOrm => {
                quote!(impl<__F: #krate::IntoActiveModel<__A>, __A: #krate::ActiveModelTrait> __Derived<__A>)
            }
        };
        let ty = input.ty();
        let warn = |&(mistake, span): &(Mistake, Span)| {
            let note = self.warning(mistake);
            let call = emit::may_warn(quote!((&&<__ov::Field<#ty>>::ASK)), "optional_values", span);
            quote!({
                trait __Derived<__A> { #[deprecated(note = #note)] fn optional_values(&self) {} }
                #header for &__ov::Field<__F> {}
                trait __NotDerived { fn optional_values(&self) {} }
                impl<__F> __NotDerived for __ov::Field<__F> {}
                #call
            })
        };
        warnings.iter().map(warn).into_stream()
    }
}

fn is_ignored_by_sea_orm(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.is(&["ignore", "skip"]))
}

/// An attribute under which `apply` does something else than store the value in the field of that name.
fn unseen_attribute(field: &Field<'_>) -> Option<Span> {
    let patch = &field.patch;
    let is_elsewhere = |to: &&syn::Member| {
        **to != field.member && !attr::has(field.attrs, "diesel", "column_name")
    };
    let moved =
        patch.to.as_ref().and_then(|to| to.0.first()).filter(is_elsewhere).map(Spanned::span);
    let not_applied = patch.skip.or(field.optional.untracked).filter(|_| !field.is_applied());
    patch
        .with
        .as_ref()
        .map(Spanned::span)
        .or(not_applied)
        .or(patch.immutable)
        .or(patch.reset)
        .or(moved)
}

/// For a field of a model whose generated patch has `derives`.
pub(super) fn check_model(derives: &[Entry], field: &Field<'_>, errors: &mut Diagnostics) {
    let is_derived = derives
        .iter()
        .any(|derive| types::mentions(derive, &|word| word == "DeriveIntoActiveModel"));
    if let Some(span) = field.nested().or(field.patch.reset).or(field.patch.immutable)
        && is_derived
        && !is_ignored_by_sea_orm(&attr::entries_in(&field.patch.attributes, "sea_orm"))
    {
        errors.warn(span, Orm::SeaOrm.warning(Mistake::StoresAsSent));
    }
}

/// For a hand-written DTO or patch. If both of our derives see it, `Patch` gives the warnings.
pub(crate) fn warnings(input: &Input<'_>) -> TokenStream {
    let reporter =
        if input.patch.target.is_some() { Derive::Patch } else { Derive::OptionalFields };
    if input.derive != reporter {
        return TokenStream::new();
    }
    let for_orm = |orm: Orm| {
        let stored = input.sound_fields().filter(|field| orm.stores(input, field));
        let warnings = stored.filter_map(|field| orm.mistake(input, field)).into_vec();
        // The library's own attribute shows that the user's crate can name it.
        let mut attrs = input.fields.iter().map(|field| field.attrs).chain([input.attrs]);
        if attrs.any(|attrs| attr::named(attrs, orm.namespace()).next().is_some()) {
            let krate = quote::format_ident!("{}", orm.namespace());
            orm.warn_if_derived(input, &quote!(#krate), &warnings)
        } else if orm == Orm::SeaOrm && cfg!(feature = "sea-orm") && !warnings.is_empty() {
            let [v2, v1] = [quote!(v2), quote!(v1)].map(|version| {
                orm.warn_if_derived(input, &quote!(__ov::sea_orm::#version::library), &warnings)
            });
            quote!(__ov::if_sea_orm! { #v2 } __ov::if_sea_orm_1! { #v1 })
        } else {
            TokenStream::new()
        }
    };
    [Orm::Diesel, Orm::SeaOrm].map(for_orm).into_iter().collect()
}

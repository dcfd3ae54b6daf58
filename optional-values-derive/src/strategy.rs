//! What a patch's field does to its target. Applying, comparing, reading and SQL all ask here.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use crate::model::{Field, Input, Origin};
use crate::{emit, types};

/// The `V` of a map of `OptionalValue<V>` or `Option<V>`. Free-form JSON has a null of its own.
fn entry_type(ty: &Type) -> Option<&Type> {
    let value = types::map_value(ty)?;
    types::nullable_inner(value).or(types::is_named(value, &["Value"]).then_some(value))
}

/// A patch's value, seen as levels of maps around a leaf.
pub(crate) struct Strategy<'a> {
    /// Each level's map, from the outermost.
    maps: Vec<&'a Type>,
    keys: Vec<&'a Type>,
    /// Whether the outermost map has `fixed_keys`.
    has_fixed_keys: bool,
    pub(crate) leaf: &'a Type,
    pub(crate) action: Action,
}

/// What becomes of the leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Replace,
    Merge,
    /// It is merged if its type is a patch.
    Ask,
    /// It is free-form JSON, whose values are replaced.
    JsonValues,
}

impl<'a> Strategy<'a> {
    /// For a field whose value in the patch has the type `ty`.
    pub(crate) fn new(field: &Field<'_>, ty: &'a Type) -> Self {
        let mut this = Self {
            maps: Vec::new(),
            keys: Vec::new(),
            has_fixed_keys: field.patch.fixed_keys.is_some(),
            leaf: ty,
            action: Action::Replace,
        };
        if !field.may_merge() || field.is_skipped() {
            return this;
        }
        let replaces_values = field.patch.replace_values.is_some();
        while let (Some(key), Some(entry)) =
            (types::argument(this.leaf, types::MAPS, 0), entry_type(this.leaf))
        {
            this.maps.push(this.leaf);
            this.keys.push(key);
            this.leaf = entry;
            if replaces_values {
                return this;
            }
        }
        this.action = if replaces_values && types::is_free_form(ty) {
            Action::JsonValues
        } else if this.keys.is_empty() && field.nested().is_some() {
            Action::Merge
        } else {
            Action::Ask
        };
        this
    }

    pub(crate) fn of(field: &'a Field<'_>) -> Self {
        Self::new(field, field.value_type())
    }

    pub(crate) fn levels(&self) -> usize {
        self.keys.len()
    }

    /// Whether the leaf is replaced, or may be, though no attribute says so.
    pub(crate) fn may_lose_members(&self, field: &Field<'_>) -> bool {
        (self.action == Action::Ask
            || self.action == Action::Replace && field.is_unmarked() && self.keys.is_empty())
            && !types::has_no_members(self.leaf)
    }

    pub(crate) fn for_leaf(&self) -> TokenStream {
        let leaf = self.leaf;
        match self.action {
            Action::Replace => quote!(__ov::Replace),
            Action::Merge => quote!(__ov::Nested),
            Action::JsonValues => quote!(__ov::JsonValues),
            Action::Ask => quote!(<__ov::Field<#leaf>>::STRATEGY),
        }
    }

    fn around(&self, leaf: TokenStream) -> TokenStream {
        let per_key = self.keys.iter().rfold(
            leaf,
            |inner, key| quote!(__ov::PerKey(#inner, <__ov::Field<#key>>::ASK.key_name())),
        );
        if self.has_fixed_keys && self.levels() > 0 {
            quote!(__ov::FixedKeys(#per_key))
        } else {
            per_key
        }
    }

    /// A seed for the leaf that refuses half of an object, if that would clear members of the target.
    /// `probe` asks about the type that is read.
    pub(crate) fn whole_seed(&self, field: &Field<'_>, probe: &TokenStream) -> Option<TokenStream> {
        let leaf = self.for_leaf();
        self.may_lose_members(field).then(|| quote!(#leaf.seed(#probe.whole())))
    }

    /// Like `whole_seed`, for a field's value including its levels of maps.
    pub(crate) fn seed(&self, field: &Field<'_>) -> Option<TokenStream> {
        let leaf = self.leaf;
        let seed = self.whole_seed(field, &quote!(<__ov::Field<#leaf>>::ASK));
        self.maps.iter().zip(&self.keys).rfold(seed, |seed, (map, key)| {
            let seed = seed.unwrap_or_else(|| quote!(__ov::PhantomData));
            let entry =
                types::map_value(map).filter(|entry| types::nullable_inner(entry).is_some());
            let seed = entry.map_or_else(
                || seed.clone(),
                |entry| quote!(&<__ov::Entry<#entry, _>>::new(#seed)),
            );
            Some(quote!(&<__ov::Entries<#map, _>>::new(#seed, <__ov::Field<#key>>::ASK.key_name())))
        })
    }

    /// The runtime's strategy for a diff. Unlike the one for applying, it must not take an
    /// unchanged NaN for a change.
    pub(crate) fn for_diff(&self) -> TokenStream {
        let (leaf, ty) = (self.for_leaf(), self.leaf);
        if matches!(self.action, Action::Merge | Action::JsonValues)
            || types::has_no_floats(ty)
            || types::is_named(ty, &["f32", "f64"])
        {
            return self.around(leaf);
        }
        self.around(quote!(#leaf.outlined(<__ov::Field<#ty>>::ASK.outliner())))
    }
}

/// The runtime's description of a patch's field.
pub(crate) fn member(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let strategy = Strategy::of(field);
    let mut leaf = strategy.for_leaf();
    // Check a nested type in a constant. If that fails, the compiler reports no further errors about it.
    if strategy.action == Action::Merge
        && field.origin == Origin::Declared
        && !field.is_converted()
        && input.generics.params.is_empty()
        && let Some(ty) = types::argument(&field.ty, &["OptionalValue"], 0)
    {
        let check = quote_spanned!(ty.span()=> __ov::require_patch::<#ty>());
        leaf =
            quote!({ let __it: <#leaf as __ov::Mentioning<[(); #check]>>::Itself = #leaf; __it });
    }
    let (strategy, rule, name) =
        (strategy.around(leaf), emit::rule(field), emit::option(field.key()));
    quote_spanned!(field.span()=> __ov::Member::new(#strategy, #rule, #name))
}

/// How a patch's field holds its states.
pub(crate) fn kind(field: &Field<'_>) -> TokenStream {
    let kind = emit::kind(field);
    if field.patch.with.is_some() { quote!(#kind.single()) } else { kind }
}

/// The field of the target.
pub(crate) fn target_path(field: &Field<'_>) -> Vec<Member> {
    field.patch.to.as_ref().map_or_else(|| vec![field.member.clone()], |place| place.0.clone())
}

/// The expression `(*__target).field`. It is always spelled the same, so that the compiler shows a
/// wrong name as one error.
pub(crate) fn in_target(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    if input.patch.variant.is_some() {
        let binding = emit::binding("target", field);
        return quote_spanned!(field.span()=> (*#binding));
    }
    let place = target_path(field);
    quote_spanned!(field.span()=> (*__target).#(#place).*)
}

/// The probe for the type of the target's field.
pub(crate) fn target_probe(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (target, place) = (input.without_self(&input.patch.target), in_target(input, field));
    quote_spanned!(field.span()=> __ov::Field::at(|__target: &#target| &#place))
}

/// A reference to the field of `owner` in three states.
pub(crate) fn borrowed_states(
    input: &Input<'_>,
    field: &Field<'_>,
    owner: &TokenStream,
) -> TokenStream {
    let (kind, value) = (kind(field), emit::borrow(owner, &field.member, input.is_packed));
    quote_spanned!(field.span()=> #kind.states(#value))
}

/// The field of `self` in three states, converted.
pub(crate) fn states(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (own, span) = (&field.member, field.span());
    let mut value = quote!(self.#own);
    if field.patch.reserves_keys.is_some() {
        value = quote!(__ov::refuse_reserved_keys(#value, <Self as __ov::Partial>::SHAPE)?);
    }
    let states = match field.origin {
        Origin::Generated => value,
        Origin::Content => quote!(_ov::OptionalValue::Value(#value)),
        Origin::Declared => {
            let kind = kind(field);
            quote_spanned!(span=> #kind.into_states(#value))
        }
    };
    if let Some(converter) = &field.patch.with {
        let member = member(input, field);
        quote_spanned!(span=> #member.convert(#states, #converter)?)
    } else if field.patch.into.is_some() && input.patch.target.is_some() {
        let target = target_probe(input, field);
        quote_spanned!(span=> #target.convert_into(#states))
    } else {
        states
    }
}

/// The function that gives a `reset` field its default.
pub(crate) fn reset(field: &Field<'_>) -> Option<TokenStream> {
    field.patch.reset?;
    Some(field.patch.default.as_ref().map_or_else(
        || quote_spanned!(field.span()=> __ov::Default::default),
        emit::default_function,
    ))
}

/// A statement that warns if the field replaces another crate's map, or a DTO.
pub(crate) fn warn_if_replaced(field: &Field<'_>) -> Option<TokenStream> {
    let strategy = Strategy::of(field);
    (strategy.may_lose_members(field) && !field.is_converted()).then(|| {
        let ty = types::pointee(strategy.leaf);
        emit::may_warn(
            quote!(<__ov::Field<#ty>>::ASK.unless_mergeable()),
            "replaced_unmarked",
            field.ident.span(),
        )
    })
}

/// A statement that warns if serde's own derive reads a field that needs ours.
pub(crate) fn warn_if_read_by_serde(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let is_option = !types::is_named(&field.ty, &["OptionalValue"]);
    let rule = field
        .optional
        .required
        .filter(|_| is_option && field.whole_codec().is_none())
        .or(field.refuses_null().filter(|_| is_option));
    let loses_null = types::doubled_inner(&field.ty).is_some() && field.whole_codec().is_none();
    let span =
        rule.or(loses_null.then(|| field.ident.span())).filter(|_| field.is_deserialized())?;
    let ty = input.ty();
    Some(emit::may_warn(quote!(<__ov::Field<#ty>>::ASK), "read_by_serde", span))
}

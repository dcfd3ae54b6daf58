//! `Patch` for a struct or a newtype: member by member.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Methods, variants};
use crate::model::{Derive, Field, Input, Origin};
use crate::{emit, strategy, types};

pub(super) fn methods(input: &Input<'_>, applied: &[&Field<'_>]) -> Methods {
    let (checks, commits): (TokenStream, TokenStream) =
        applied.iter().map(|field| stage(input, field)).unzip();
    let parts = applied.iter().map(|field| part(input, field));
    let composed = input.fields.iter().map(|field| compose(input, field));
    let content = applied.iter().find(|field| field.is_content());
    let draft = if applied.is_empty() { quote!(__draft) } else { quote!(mut __draft) };
    // Where it can, the closure captures the patch whole. Capturing the fields one by one would
    // copy each once more.
    let is_whole =
        applied.iter().all(|field| only_replaces(field) && field.patch.immutable.is_none());
    let capture = (is_whole && !input.is_packed).then(|| quote!(__ov::keep_in_memory(&self);));
    let (stage, new_draft, finish) = match variants::struct_variant(input) {
        None => (
            quote! {
                #checks
                __ov::Ok(move |__target: &mut <Self as _ov::Patch>::Target| { #capture #commits })
            },
            emit::attempt(quote!(<__ov::Field<<Self as _ov::Patch>::Target>>::draft())),
            quote!(<__ov::Field<<Self as _ov::Patch>::Target>>::finish_draft),
        ),
        Some(variant) => {
            let pattern = emit::bind(variant, "target", applied.iter().copied());
            let stage = quote! {
                let #pattern = __target else { return _ov::Patch::create(self).map(__ov::replace_variant) };
                #checks
                __ov::Ok(__ov::erased(move |__target: &mut <Self as _ov::Patch>::Target| if let #pattern = __target { #commits }))
            };
            (stage, quote!(Self::__draft()), quote!(Self::__finish))
        }
    };
    Methods {
        stage,
        create: quote! {
            let #draft = #new_draft;
            #(#parts)*
            #finish(__draft)
        },
        compose: if input.broken {
            quote!(__ov::broken())
        } else {
            quote!(__ov::Ok(Self { #(#composed),* }))
        },
        merges: content.map(|field| {
            let (member, own) = (strategy::member(input, field), &field.member);
            quote!(#member.merges(&self.#own))
        }),
    }
}

fn only_replaces(field: &Field<'_>) -> bool {
    field.nested().or(field.patch.reset).is_none() && !field.is_converted() && !field.is_content()
}

fn check(input: &Input<'_>, field: &Field<'_>, current: &TokenStream) -> TokenStream {
    let (member, borrowed) =
        (strategy::member(input, field), strategy::borrowed_states(input, field, &quote!(self)));
    quote_spanned!(field.span()=> #member.check(#borrowed, #current))
}

/// The statement that may fail, and the one that then changes the target.
fn stage(input: &Input<'_>, field: &Field<'_>) -> (TokenStream, TokenStream) {
    let (member, states, span) =
        (strategy::member(input, field), strategy::states(input, field), field.span());
    let (place, is_packed) = (strategy::in_target(input, field), input.patch.packed.is_some());
    let current = if is_packed { quote!(&{ #place }) } else { quote_spanned!(span=> &#place) };
    let change = |call: &dyn Fn(TokenStream) -> TokenStream| {
        if !is_packed {
            return call(quote_spanned!(span=> &mut #place));
        }
        let call = call(quote!(&mut __copy));
        quote!({ let mut __copy = #place; #call #place = __copy; })
    };

    if field.patch.immutable.is_some() {
        let fetched = fetched(input, field);
        return (
            quote_spanned!(span=> #member.keep(&#states, #current, #fetched)?;),
            TokenStream::new(),
        );
    }
    if only_replaces(field) {
        let check = if field.origin == Origin::Generated && field.patch.to.is_none() {
            // The derive on the model has already marked each field that cannot be null.
            let (own, name) = (&field.member, &field.name);
            let refusal =
                quote!(if self.#own.is_null() { return __ov::Err(__ov::null_at(#name)); });
            field.optional.not_null.map(|_| refusal).unwrap_or_default()
        } else {
            emit::step(check(input, field, &current))
        };
        return (check, change(&|place| quote_spanned!(span=> __ov::assign(#states, #place);)));
    }
    let commit = format_ident!("__commit{}", field.position, span = span);
    let staged = match strategy::reset(field) {
        Some(default) => quote_spanned!(span=> #member.stage_or_reset(#states, #current, #default)),
        None => quote_spanned!(span=> #member.stage(#states, #current)),
    };
    let staged = emit::attempt(staged);
    (
        quote_spanned!(span=> let #commit = #staged;),
        change(&|place| quote_spanned!(span=> #commit(#place);)),
    )
}

/// A closure that writes a value and reads it back, as far as the field's type and codecs allow.
fn fetched(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (whole, inner, kind) = (&field.serde.with, &field.optional.with, emit::kind(field));
    // A codec's functions may exist only for the impls that are derived.
    let has_both_impls = input.optional.no_serialize.or(input.optional.no_deserialize).is_none();
    let has_codec = field.whole_codec().or(field.inner_codec()).is_some();
    let is_on_the_wire =
        (has_both_impls || !has_codec) && field.is_serialized() && field.is_deserialized();
    if !is_on_the_wire || field.is_converted() || types::is_generic(&field.ty, input.generics) {
        return quote!(|_, _| __ov::None);
    }
    let probe = quote!(__ov::Field::of(__value));
    let encode = |write, value| {
        let written = quote!(__ov::Sketch::by(true, |__to| #write(__it, __to)).ok());
        quote!({ let __it = #value; #written })
    };
    let written = match (&inner.write, &whole.write) {
        (Some(write), _) => encode(write, quote!(__value)),
        (_, Some(write)) => encode(write, quote!(&#kind.finish(#probe.copy(__value)?.into()))),
        _ => quote!(#probe.outliner()(__value)),
    };
    let read = match (&inner.read, &whole.read) {
        (Some(read), _) => quote!(#read(__written).ok()),
        (_, Some(read)) => quote!(#kind.into_states(#read(__written).ok()?).into_value()),
        _ => quote!(#probe.replayed(__written)),
    };
    quote!(|__value, __parsings| { let __written = __ov::Replay(&#written?.reparsed(__parsings), true); #read })
}

/// The statement that fills in the field's part of the draft.
fn part(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (member, states, span) =
        (strategy::member(input, field), strategy::states(input, field), field.span());
    let (prelude, part) = match strategy::target_path(field).as_slice() {
        [part] if input.derive == Derive::GeneratedPatch => {
            (None, quote_spanned!(span=> &mut __draft.#part))
        }
        [part] => {
            let target = strategy::target_probe(input, field);
            (
                Some(repeat_errors(input, field)),
                quote_spanned!(span=> #target.part(&mut (__exists, &mut __draft).1.#part)),
            )
        }
        _ => return quote!(#member.refuse_to_build(&#states)?;),
    };
    let build = emit::step(match strategy::reset(field) {
        Some(default) => quote_spanned!(span=> #member.build_or_reset(#states, #part, #default)),
        None => quote_spanned!(span=> #member.build(#states, #part)),
    });
    quote!(#prelude #build)
}

/// Code that never runs, and exists to avoid follow-up errors. If the target's field is wrong, it
/// fails exactly as `stage` does, and the compiler shows the two errors as one. `__exists` then has
/// no type, which silences the errors after it.
fn repeat_errors(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (place, span) = (strategy::in_target(input, field), field.span());
    let current = quote_spanned!(span=> &#place);
    let check = only_replaces(field).then(|| check(input, field, &current)).into_iter();
    quote_spanned! {span=>
        let __exists = match __ov::None::<&<Self as _ov::Patch>::Target> {
            __ov::Some(__target) => ((), #current #(, #check)*).0,
            __ov::None => (),
        };
    }
}

fn compose(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (member, own, span) = (strategy::member(input, field), &field.member, field.span());
    let composed = match field.origin {
        _ if field.broken => return quote!(#own: __later.#own),
        Origin::Generated if field.nested().is_none() => {
            quote!(self.#own.overridden_by(__later.#own))
        }
        Origin::Generated => {
            emit::attempt(quote_spanned!(span=> #member.compose(self.#own, __later.#own)))
        }
        Origin::Content => quote_spanned!(span=> #member.compose_values(self.#own, __later.#own)?),
        Origin::Declared => {
            let kind =
                if field.nested().is_some() { strategy::kind(field) } else { emit::kind(field) };
            quote_spanned!(span=> #kind.compose(#member, self.#own, __later.#own)?)
        }
    };
    if field.patch.immutable.is_none() || field.patch.with.is_some() {
        return quote!(#own: #composed);
    }
    let [first, second] = [quote!(self), quote!(__later)]
        .map(|owner| strategy::borrowed_states(input, field, &owner));
    quote_spanned!(span=> #own: { #member.agree(#first, #second)?; #composed })
}

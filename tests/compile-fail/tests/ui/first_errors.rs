// The errors that the guide's page on troubleshooting quotes.
use optional_values::{OptionalFields, OptionalValue, Patchable, SqlUpdate};

#[derive(Patchable)]
struct User {
    email: Option<String>,
}

#[derive(Default, OptionalFields)]
#[optional(setters)]
struct Update {
    email: OptionalValue<String>,
}

fn by_reference(user: &mut User, patch: UserPatch) {
    let _ = user.apply(&patch);
}

fn without_the_derive(user: &mut User, update: Update) {
    let _ = user.apply(update);
}

fn without_debug_and_clone(patch: UserPatch) {
    println!("{patch:?}");
    let _ = patch.clone();
}

fn a_chain_that_ends_in_clear() -> Update {
    Update::default().clear_email()
}

#[derive(OptionalFields, optional_values::Patch)]
#[patch(target = User)]
struct NestedByMistake {
    #[patch(nested)]
    email: OptionalValue<String>,
}

struct Color;

#[derive(SqlUpdate)]
struct Paint {
    color: OptionalValue<Color>,
}

fn a_column_without_a_type(paint: Paint) {
    let _ = paint.push_set(sqlx::QueryBuilder::<sqlx::Postgres>::new(""));
}

fn main() {}

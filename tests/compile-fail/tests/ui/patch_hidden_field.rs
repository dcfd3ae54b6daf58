use optional_values::{Patch, Patchable};

#[derive(Patchable)]
struct User {
    #[serde(skip)]
    is_admin: bool,
    #[serde(skip_deserializing)]
    id: u64,
}

#[derive(Patch)]
#[patch(target = User)]
struct Edit {
    #[serde(skip)]
    is_admin: bool,
}

fn _use(user: &mut User) -> bool {
    user.apply(UserPatch::default()).is_ok()
}

fn main() {}

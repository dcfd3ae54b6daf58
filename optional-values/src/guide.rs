// The pages of `guide/`, as modules that exist only in the documentation.
//
// A page ends with the targets of its links, as files. Markdown takes the first definition of a
// link, so `rustdoc-links.md` goes before each page, and points the same links at these modules.
#![doc = include_str!("../guide/rustdoc-links.md")]
#![doc = include_str!("../guide/README.md")]

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = include_str!("../guide/rustdoc-links.md")]
        #[doc = include_str!(concat!("../guide/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}

pages! {
    alternatives attributes client configuration databases endpoints features fields formats frameworks glossary
    guards history json limits migrating models patches performance permissions requests schemas troubleshooting
    tutorial upgrading validation with_diesel with_mongodb with_rusqlite with_sea_orm with_sqlx
    with_tokio_postgres
}

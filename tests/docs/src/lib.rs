//! Runs the Rust examples in `docs/` as doctests.

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../docs/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(fields guards json migrating patches requests upgrading validation schemas);

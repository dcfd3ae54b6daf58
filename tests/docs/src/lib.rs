//! Runs the Rust examples in `docs/` as doctests.

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../docs/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(alternatives databases fields guards json patches requests validation schemas);

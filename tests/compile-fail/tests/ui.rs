//! After a deliberate change of wording, run this with `TRYBUILD=overwrite` and read the diff.

#[test]
fn misuse_is_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

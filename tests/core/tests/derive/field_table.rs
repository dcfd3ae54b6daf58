//! Every row of the field table, and every `#[optional(..)]` attribute.

use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use optional_values::{OptionalFields, Presence};
use time::OffsetDateTime;
use time::macros::datetime;

use crate::{read, read_error, write, write_error};

/// What `{}`, `{"f":null}` and `{"f":1}` read as, what that counts as, and how it is written back.
macro_rules! row {
    ($test:ident: $(#[$attribute:meta])* $ty:ty => $outcomes:expr) => {
        #[test]
        fn $test() {
            #[derive(Debug, OptionalFields)]
            struct Row {
                $(#[$attribute])*
                f: $ty,
            }
            for (body, outcome) in [ABSENT, NULL, ONE].into_iter().zip($outcomes) {
                match outcome {
                    Ok((value, presence, written)) => {
                        let row: Row = read(body);
                        assert_eq!((&row.f, row.presence("f"), write(&row).as_str()), (&value, Some(presence), written));
                    }
                    Err(message) => assert!(read_error::<Row>(body).starts_with::<&str>(message), "{body}"),
                }
            }
        }
    };
}

const ABSENT: &str = "{}";
const NULL: &str = r#"{"f":null}"#;
const ONE: &str = r#"{"f":1}"#;
const MISSING: &str = "missing field `f`";
const NOT_NULL: &str = "field `f` cannot be null";

use Presence::{Null as N, Unspecified as U, Value as V};

type Alias = OptionalValue<u8>;
type OptionAlias = Option<u8>;

row!(three_states: OptionalValue<u8> => [Ok((Unspecified, U, ABSENT)), Ok((Null, N, NULL)), Ok((Value(1), V, ONE))]);
row!(not_null: #[optional(not_null)] OptionalValue<u8> => [Ok((Unspecified, U, ABSENT)), Err(NOT_NULL), Ok((Value(1), V, ONE))]);
row!(required: #[optional(required)] OptionalValue<u8> => [Err(MISSING), Ok((Null, N, NULL)), Ok((Value(1), V, ONE))]);
row!(option: Option<u8> => [Ok((None, U, ABSENT)), Ok((None, U, ABSENT)), Ok((Some(1), V, ONE))]);
row!(option_not_null: #[optional(not_null)] Option<u8> => [Ok((None, U, ABSENT)), Err(NOT_NULL), Ok((Some(1), V, ONE))]);
row!(option_required: #[optional(required)] Option<u8> => [Err(MISSING), Ok((None, N, NULL)), Ok((Some(1), V, ONE))]);
row!(plain: u8 => [Err(MISSING), Err("invalid type: null"), Ok((1, V, ONE))]);
row!(boxed_option_is_plain: Box<Option<u8>> => [Ok((None.into(), V, NULL)), Ok((None.into(), V, NULL)), Ok((Some(1).into(), V, ONE))]);
row!(alias: Alias => [Ok((Unspecified, U, ABSENT)), Ok((Null, N, NULL)), Ok((Value(1), V, ONE))]);
row!(option_alias: #[optional(required)] OptionAlias => [Err(MISSING), Ok((None, N, NULL)), Ok((Some(1), V, ONE))]);
row!(full_path_and_cfg_attr: #[cfg_attr(test, optional(not_null))] ::optional_values::OptionalValue<u8> => [Ok((Unspecified, U, ABSENT)), Err(NOT_NULL), Ok((Value(1), V, ONE))]);

#[test]
fn a_converted_field_can_be_required() {
    #[derive(Debug, OptionalFields)]
    struct Dto {
        #[optional(required)]
        #[serde(with = "time::serde::rfc3339::option")]
        f: Option<OffsetDateTime>,
    }
    assert!(read_error::<Dto>(ABSENT).starts_with(MISSING));
    assert_eq!(write(&read::<Dto>(NULL)), NULL);
}

#[test]
fn a_forbidden_state_is_not_written() {
    #[derive(OptionalFields)]
    struct Dto {
        #[optional(not_null)]
        name: OptionalValue<u8>,
        #[optional(required)]
        parent: OptionalValue<u8>,
    }
    assert_eq!(write_error(&Dto { name: Null, parent: Null }), "field `name` cannot be null");
    let unspecified = Dto { name: Unspecified, parent: Unspecified };
    assert_eq!(write_error(&unspecified), "field `parent` is required, but unspecified");
    assert_eq!(unspecified.changed_fields().unwrap_err().path(), "parent");
}

#[test]
fn converters_keep_the_three_states() {
    type Due = OptionalValue<OffsetDateTime>;
    #[derive(OptionalFields)]
    struct Task {
        #[optional(with = time::serde::rfc3339)]
        due: Due,
        #[serde(with = "time::serde::rfc3339::option")]
        done: Option<OffsetDateTime>,
    }
    let date = Value(datetime!(2030-01-02 3:04 UTC));
    for (body, due) in [
        ("{}", Unspecified),
        (r#"{"due":null}"#, Null),
        (r#"{"due":"2030-01-02T03:04:00Z"}"#, date),
    ] {
        let task: Task = read(body);
        assert_eq!((task.due, task.done, write(&task).as_str()), (due, None, body));
    }
}

#[test]
fn setters_set_and_clear() {
    #[derive(Default, OptionalFields)]
    #[optional(setters)]
    struct Dto {
        r#type: OptionalValue<String>,
        limit: Option<u8>,
        #[optional(required)]
        parent: Option<u8>,
        id: u64,
    }
    let mut dto = Dto::default().with_type("a").with_limit(1).with_parent(2).with_id(3_u8);
    assert_eq!(write(&dto), r#"{"type":"a","limit":1,"parent":2,"id":3}"#);
    dto.clear_type().clear_parent().set_limit(4);
    assert_eq!(write(&dto), r#"{"type":null,"limit":4,"parent":null,"id":3}"#);
}

#[test]
fn either_impl_can_be_left_out() {
    #[derive(serde::Deserialize)]
    struct ReadOnly;
    #[derive(OptionalFields)]
    #[optional(no_serialize)]
    struct Request {
        secret: OptionalValue<ReadOnly>,
    }
    #[derive(OptionalFields)]
    #[optional(no_deserialize)]
    struct Response<'a> {
        numbers: OptionalValue<&'a [u32]>,
    }
    assert!(read::<Request>(r#"{"secret":null}"#).null_fields().eq(["secret"]));
    assert_eq!(write(&Response { numbers: Value(&[1]) }), r#"{"numbers":[1]}"#);
}

//! What a `Mapping` makes of its source.

use optional_values::{ErrorKind, Mapping, MappingBuilder, OptionalValue};
use serde_json::{Value, json};

fn functions() -> MappingBuilder {
    Mapping::builder()
        .function("lower", |value, _| {
            value.as_str().map(|text| text.to_lowercase().into()).ok_or("is not text")
        })
        .function("length", |value, _| {
            value
                .as_array()
                .map(Vec::len)
                .or(value.as_str().map(str::len))
                .map(Value::from)
                .ok_or("has no length")
        })
        .function("label", |names, _| match (names[0].as_str(), names[1].as_str()) {
            (Some(last), Some(first)) => Ok(format!("{last}, {first}").to_uppercase().into()),
            _ => Err("needs two names"),
        })
        .function("with_site", |value, source| Ok::<_, &str>(json!([source["site"], value])))
}

fn mapping(mut spec: Value) -> Mapping {
    spec["version"] = 1.into();
    functions().build(&spec).unwrap()
}

#[track_caller]
fn maps(mapping: &Mapping, cases: &[(Value, Value)]) {
    for (source, expected) in cases {
        assert_eq!(mapping.apply(source), Ok(expected.clone().into()), "{source}");
    }
}

#[track_caller]
fn refuses(mapping: &Mapping, source: &Value, kind: ErrorKind, path: &str) {
    let error = mapping.apply(source).unwrap_err();
    assert_eq!((error.kind(), error.path()), (kind, path), "{error}");
}

#[test]
fn regroup_by_key_pattern() {
    let mapping = mapping(json!({"fields": {
        "sku": "sku",
        "size": {"matching": "size_(.*)", "rename": "$1"},
        "shipping.weight": {"from": "weight", "replace": {"find": "$", "with": "kg"}},
    }}));
    maps(
        &mapping,
        &[
            (
                json!({"sku": "T-1", "size_width": 80, "size_depth": null, "weight": 12, "internal": true}),
                json!({"sku": "T-1", "size": {"width": 80, "depth": null}, "shipping": {"weight": "12kg"}}),
            ),
            (json!({"sku": "T-1", "old_size_width": 1}), json!({"sku": "T-1"})),
            (
                json!({"sku": null, "weight": null}),
                json!({"sku": null, "shipping": {"weight": null}}),
            ),
            (
                json!({"size_a.b": 1, "weight": "2"}),
                json!({"size": {"a.b": 1}, "shipping": {"weight": "2kg"}}),
            ),
            (json!({}), json!({})),
        ],
    );
    refuses(&mapping, &json!({"weight": [1]}), ErrorKind::InvalidValue, "weight");
    refuses(&mapping, &json!([1]), ErrorKind::InvalidValue, "");
}

#[test]
fn alternatives_defaults_and_functions() {
    let mapping = mapping(json!({"fields": {
        "login": {"from": "data.account.name", "call": "lower"},
        "contact.zip": {"first_of": ["data.account.addr.zip", "data.account.address.zip"]},
        "plan": {"from": "data.plan", "default": "free"},
    }}));
    maps(
        &mapping,
        &[
            (
                json!({"data": {"account": {"name": "ADA", "address": {"zip": "10115"}}}}),
                json!({"login": "ada", "contact": {"zip": "10115"}, "plan": "free"}),
            ),
            (
                json!({"data": {"plan": null, "account": {"name": null, "addr": {"zip": null}, "address": {"zip": "1"}}}}),
                json!({"login": null, "contact": {"zip": null}, "plan": null}),
            ),
            (json!({}), json!({"plan": "free"})),
        ],
    );
    refuses(
        &mapping,
        &json!({"data": {"account": {"name": 1}}}),
        ErrorKind::Conversion,
        "data.account.name",
    );
}

#[test]
fn lists_and_computed_members() {
    let mapping = mapping(json!({"fields": {
        "first": "Name.First",
        "label": {"all_of": ["Name.Last", "Name.First"], "call": "label"},
        "order_count": {"from": "Orders", "call": "length"},
        "orders": {"each": "Orders", "item": {"fields": {"id": "Id"}}},
        "tags": {"each": "Tags", "item": {"fields": {"name": "", "length": {"call": "length"}}}},
    }}));
    maps(
        &mapping,
        &[
            (
                json!({"Name": {"First": "Ada", "Last": "Byron"}, "Orders": [{"Id": 1, "Total": 9}, {"Id": 2, "Total": 4}], "Tags": ["new"]}),
                json!({"first": "Ada", "label": "BYRON, ADA", "order_count": 2, "orders": [{"id": 1}, {"id": 2}], "tags": [{"name": "new", "length": 3}]}),
            ),
            (
                json!({"Name": {"First": null, "Last": "Byron"}, "Orders": null, "Tags": []}),
                json!({"first": null, "label": null, "order_count": null, "orders": null, "tags": []}),
            ),
            (
                json!({"Name": {"Last": null}, "Orders": [{"Id": null}, {}, null]}),
                json!({"order_count": 3, "orders": [{"id": null}, {}, null]}),
            ),
            (json!({}), json!({})),
        ],
    );
    refuses(&mapping, &json!({"Tags": ["a", 1]}), ErrorKind::Conversion, "Tags.1");
    refuses(&mapping, &json!({"Tags": "a"}), ErrorKind::InvalidValue, "Tags");
    refuses(&mapping, &json!({"Orders": [7]}), ErrorKind::InvalidValue, "Orders.0");
}

fn rows_spec() -> Value {
    json!({"version": 1, "each": ["shelves", "items"], "item": {
        "when": {"from": "stock", "not_equals": 0},
        "fields": {
            "site": {"from": "site", "scope": "root"},
            "shelf": {"from": "name", "scope": "parent"},
            "item": {"from": "code", "required": true},
            "index": {"index": true},
        },
    }})
}

fn warehouse() -> Value {
    json!({"site": "N", "shelves": [
        {"name": "A", "items": [{"code": "x", "stock": 2}, {"code": "y", "stock": 0}]},
        {"name": "B", "items": [{"code": "z", "stock": 5}]},
    ]})
}

#[test]
fn fan_out_a_hierarchy_into_rows() {
    let (x, z) = (
        json!({"site": "N", "shelf": "A", "item": "x", "index": 0}),
        json!({"site": "N", "shelf": "B", "item": "z", "index": 0}),
    );
    let rows = mapping(rows_spec());
    maps(
        &rows,
        &[
            (warehouse(), json!([x, z])),
            (
                json!({"site": null, "shelves": [{}, {"items": null}, {"items": [{"stock": 0.0}, {"code": null}]}]}),
                json!([{"site": null, "item": null, "index": 1}]),
            ),
        ],
    );
    assert_eq!(rows.apply(&json!({})), Ok(OptionalValue::Unspecified));
    assert_eq!(rows.apply(&json!({"shelves": null})), Ok(OptionalValue::Null));
    refuses(
        &rows,
        &json!({"shelves": [{}, {"items": [{"stock": 1}]}]}),
        ErrorKind::MissingField,
        "shelves.1.items.0.code",
    );

    let mut keyed = rows_spec();
    (keyed["key_by"], keyed["required"]) = ("item".into(), true.into());
    let keyed = mapping(keyed);
    maps(&keyed, &[(warehouse(), json!({"x": x, "z": z}))]);
    refuses(
        &keyed,
        &json!({"shelves": [{"items": [{"code": 1}, {"code": "1"}]}]}),
        ErrorKind::Conflict,
        r"\1",
    );
    refuses(
        &keyed,
        &json!({"shelves": [{"items": [{"code": null}]}]}),
        ErrorKind::InvalidValue,
        "shelves.0.items.0",
    );
    refuses(&keyed, &json!({"shelves": [{}]}), ErrorKind::MissingField, "shelves.0.items");
    refuses(&keyed, &json!({}), ErrorKind::MissingField, "shelves");
}

#[test]
fn rows_are_limited() {
    let limited = |limit| functions().max_rows(limit).build(&rows_spec()).unwrap();
    assert!(limited(5).apply(&warehouse()).is_ok());
    refuses(&limited(4), &warehouse(), ErrorKind::LimitExceeded, "shelves.1.items");

    let product = mapping(json!({"each": "a", "item": {"each": "a", "scope": "root"}}));
    refuses(&product, &json!({"a": vec![0; 400]}), ErrorKind::LimitExceeded, "a");
}

#[test]
fn a_null_parent_carries_over_only_as_an_object() {
    let mapping = mapping(json!({"fields": {
        "city": "Address.City",
        "address": {"from": "Address", "fields": {"city": "City", "site": {"from": "site", "scope": 1}}},
        "group": {"fields": {"city": {"from": "Address.City", "call": "with_site"}}},
    }}));
    maps(
        &mapping,
        &[
            (json!({"Address": null}), json!({"address": null})),
            (json!({"Address": {}}), json!({"address": {}})),
            (
                json!({"site": "N", "Address": {"City": "A"}}),
                json!({"city": "A", "address": {"city": "A", "site": "N"}, "group": {"city": ["N", "A"]}}),
            ),
        ],
    );
}

#[test]
fn conditions_see_three_states() {
    let flag = |when: Value| json!({"when": when, "value": true});
    let mapping = mapping(json!({"fields": {
        "absent": flag(json!({"from": "a", "is": "absent"})),
        "null": flag(json!({"from": "a", "is": "null"})),
        "value": flag(json!({"from": "a", "is": "value"})),
        "specified": flag(json!({"from": "a", "is": "specified"})),
        "one": flag(json!({"from": "a", "equals": 1.0})),
        "true": flag(json!("a")),
    }}));
    maps(
        &mapping,
        &[
            (json!({}), json!({"absent": true})),
            (json!({"a": null}), json!({"null": true, "specified": true})),
            (json!({"a": 1}), json!({"value": true, "specified": true, "one": true})),
            (json!({"a": true}), json!({"value": true, "specified": true, "true": true})),
        ],
    );
}

#[test]
fn required_names_the_source_that_is_absent() {
    for rule in [
        json!({"first_of": ["b", "c"], "required": true}),
        json!({"all_of": ["a", "b"], "required": true}),
    ] {
        refuses(&mapping(rule), &json!({"a": 1}), ErrorKind::MissingField, "b");
    }
}

#[test]
fn matched_keys_join_their_siblings_but_never_overwrite_them() {
    let mapping =
        mapping(json!({"fields": {"": {"matching": "(?:x|y)_(.*)", "rename": "$1"}, "id": "id"}}));
    maps(
        &mapping,
        &[(json!({"id": 1, "x_a": null}), json!({"id": 1, "a": null})), (json!({}), json!({}))],
    );
    refuses(&mapping, &json!({"id": 1, "x_id": null}), ErrorKind::Conflict, "id");
    refuses(&mapping, &json!({"x_a": 1, "y_a": null}), ErrorKind::Conflict, "a");
}

#[test]
fn a_source_with_no_matching_key_is_still_there() {
    let matched = json!({"from": "a", "matching": "x"});
    let mapping = mapping(json!({"fields": {"": matched, "own": matched, "copy": "a"}}));
    maps(&mapping, &[(json!({"a": {"y": 1}}), json!({"own": {}, "copy": {"y": 1}}))]);
}

#[test]
fn recasing_reaches_every_key_and_refuses_collisions() {
    let source = json!({"user_id": null, "Items": [{"unitPrice": "a_b", "$": 1}]});
    for (case, expected) in [
        ("camelCase", json!({"userId": null, "items": [{"unitPrice": "a_b", "$": 1}]})),
        ("PascalCase", json!({"UserId": null, "Items": [{"UnitPrice": "a_b", "$": 1}]})),
        ("snake_case", json!({"user_id": null, "items": [{"unit_price": "a_b", "$": 1}]})),
    ] {
        let mapping = mapping(json!({"recase": case}));
        maps(&mapping, &[(source.clone(), expected)]);
        refuses(
            &mapping,
            &json!({"a": [{"userId": 1, "user_id": null}]}),
            ErrorKind::Conflict,
            "a.0.user_id",
        );
    }
}

#[test]
fn index_takes_a_scope_and_rows_are_numbered() {
    let fields = json!({"shelf": {"index": true, "scope": "parent"}, "item": {"index": true}, "row": {"row": true}});
    let item = json!({"when": {"from": "", "not_equals": 0}, "fields": fields});
    let mapping = Mapping::new(&json!({"version": 1, "each": ["", ""], "item": item})).unwrap();
    let expected = json!([
        {"shelf": 0, "item": 0, "row": 0},
        {"shelf": 0, "item": 2, "row": 1},
        {"shelf": 2, "item": 0, "row": 2},
    ]);
    assert_eq!(mapping.apply(&json!([[1, 0, 1], [], [1]])).unwrap(), expected.into());

    for (spec, path) in [
        (
            json!({"version": 1, "each": "a", "item": {"index": true, "scope": "root"}}),
            "item.scope",
        ),
        (json!({"version": 1, "row": true}), "row"),
    ] {
        assert_eq!(Mapping::new(&spec).unwrap_err().path(), path);
    }
}

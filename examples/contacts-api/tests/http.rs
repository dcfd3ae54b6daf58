//! The service as its own process, over HTTP on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Barrier;

use optional_values::{OptionalFields, OptionalValue};
use serde_json::{Value, json};
use ureq::Agent;
use ureq::http::Request;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";
const MIB: usize = 1024 * 1024;

/// The client's side of a patch.
#[derive(Default, OptionalFields)]
#[optional(setters)]
struct Patch {
    #[optional(not_null)]
    last_name: OptionalValue<String>,
    first_name: OptionalValue<String>,
    email: OptionalValue<String>,
    age: OptionalValue<u8>,
    parent: OptionalValue<i64>,
}

struct Service {
    process: Child,
    base: String,
    agent: Agent,
}

impl Service {
    /// With the default database, which it creates in `folder`.
    fn start(folder: &Path) -> Self {
        Self::run(|command| command.current_dir(folder).env_remove("DATABASE_URL"))
    }

    fn in_memory() -> Self {
        Self::run(|command| command.env("DATABASE_URL", "sqlite::memory:"))
    }

    fn run(configure: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_contacts-api"));
        configure(&mut command).env("LISTEN", "127.0.0.1:0");
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        Self { process, base: line.strip_prefix("listening on ").unwrap().into(), agent }
    }

    fn send(&self, method: &str, path: &str, content_type: &str, body: &str) -> (u16, Value) {
        let request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.base))
            .header("content-type", content_type);
        let mut response = self.agent.run(request.body(body).unwrap()).unwrap();
        let expected =
            if response.status().is_success() { JSON } else { "application/problem+json" };
        assert_eq!(response.headers()["content-type"], expected);
        (
            response.status().as_u16(),
            serde_json::from_reader(response.body_mut().as_reader()).unwrap(),
        )
    }

    /// Patches contact 1, and returns the status and the `ETag`.
    fn patch_if(&self, tags: &str, body: &str) -> (u16, Option<String>) {
        let request = self.agent.patch(format!("{}/contacts/1", self.base));
        let response = request.header("if-match", tags).content_type(JSON).send(body).unwrap();
        let tag = response.headers().get("etag").map(|tag| tag.to_str().unwrap().into());
        (response.status().as_u16(), tag)
    }

    fn tag(&self) -> String {
        let response = self.agent.get(format!("{}/contacts/1", self.base)).call().unwrap();
        response.headers()["etag"].to_str().unwrap().into()
    }

    fn create(&self) -> Value {
        let body = r#"{"last_name":"Byron","first_name":"Ada","email":"ada@example.com","age":36,"parent":7}"#;
        let (status, contact) = self.send("POST", "/contacts", JSON, body);
        assert_eq!(status, 201);
        contact
    }

    fn get(&self, id: &Value) -> Value {
        let (status, contact) = self.send("GET", &format!("/contacts/{id}"), JSON, "");
        assert_eq!(status, 200);
        contact
    }

    fn patch(&self, id: &Value, patch: &Patch) -> Value {
        let (status, contact) = self.send(
            "PATCH",
            &format!("/contacts/{id}"),
            MERGE_PATCH,
            &serde_json::to_string(patch).unwrap(),
        );
        assert_eq!(status, 200, "{contact}");
        contact
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

/// An empty patch of `size` bytes.
fn padded(size: usize) -> String {
    format!("{{{}}}", " ".repeat(size - 2))
}

#[test]
fn a_patch_sets_clears_and_leaves_alone_and_survives_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path());
    let (mut expected, other) = (service.create(), service.create());
    let id = expected["id"].clone();
    assert_eq!(service.patch(&id, &Patch::default()), expected);

    let hostile = "Robert'); DROP TABLE contacts; -- \"?\" $1 %_ \\ \0 é";
    expected["last_name"] = hostile.into();
    assert_eq!(service.patch(&id, &Patch::default().with_last_name(hostile)), expected);
    expected["parent"] = Value::Null;
    assert_eq!(service.patch(&id, Patch::default().clear_parent()), expected);
    expected["age"] = 150.into();
    let path = format!("/contacts/{id}");
    assert_eq!(
        service.send("PATCH", &path, "application/json; charset=utf-8", r#"{"age":150}"#),
        (200, expected.clone())
    );

    drop(service);
    let service = Service::start(folder.path());
    assert_eq!((service.get(&id), service.get(&other["id"])), (expected, other));
}

#[test]
fn bad_input_names_the_field_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path());
    let contact = service.create();

    for (field, value) in [
        ("last_name", json!(null)),
        ("email", json!("invalid")),
        ("age", json!("old")),
        ("age", json!(151)),
        ("age", json!(-1)),
        ("nickname", json!("A")),
        ("id", json!(2)),
    ] {
        let mut body = json!({"last_name": "Changed", "first_name": null});
        body[field] = value;
        for (method, path) in [("PATCH", "/contacts/1"), ("POST", "/contacts")] {
            let (status, problem) = service.send(method, path, JSON, &body.to_string());
            assert_eq!(status, 422, "{body}");
            assert!(
                problem["errors"][field].is_string()
                    && problem["detail"].as_str().unwrap().contains(field)
            );
        }
    }

    for (path, content_type, body, status) in [
        ("/contacts/1", JSON, "{", 400),
        ("/contacts/1", JSON, "[null]", 422),
        ("/contacts/1", "text/plain", "{}", 415),
        ("/contacts/2", JSON, "{}", 404),
        ("/contacts/2", JSON, r#"{"age":1}"#, 404),
        ("/contacts/one", JSON, "{}", 404),
        ("/contacts", JSON, "{}", 405),
        ("/contacts/1", JSON, &padded(MIB), 200),
        ("/contacts/1", JSON, &padded(MIB + 1), 413),
    ] {
        assert_eq!(service.send("PATCH", path, content_type, body).0, status, "{path}");
    }
    assert_eq!(Service::start(folder.path()).get(&contact["id"]), contact);
}

/// The bodies are too long to arrive in one read, so an answer that does not wait for them shows.
#[test]
fn a_refusal_leaves_the_connection_usable() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path());
    let mut connection = TcpStream::connect(service.base.strip_prefix("http://").unwrap()).unwrap();
    let body = padded(MIB);
    for route in ["PATCH /contacts/1", "PATCH /contacts", "PATCH /nowhere", "GET /contacts/1"] {
        let headers = format!("content-type: text/plain\r\ncontent-length: {MIB}");
        write!(connection, "{route} HTTP/1.1\r\n{headers}\r\n\r\n{body}").unwrap();
    }
    write!(connection, "GET /openapi.json HTTP/1.1\r\nconnection: close\r\n\r\n").unwrap();

    let mut answers = String::new();
    connection.read_to_string(&mut answers).unwrap();
    let statuses: Vec<_> = answers.split("HTTP/1.1 ").skip(1).map(|answer| &answer[..3]).collect();
    assert_eq!(statuses, ["415", "405", "404", "404", "200"]);
}

#[test]
fn a_client_that_sends_too_much_before_it_reads_gets_its_answer() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path());
    let contact = service.create();
    for size in [MIB + 1, 2 * MIB, 16 * MIB] {
        assert_eq!(service.send("PATCH", "/contacts/1", JSON, &padded(size)).0, 413);
        assert_eq!(service.get(&contact["id"]), contact);
    }
}

#[test]
fn an_endless_body_is_cut_off() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path());
    let mut connection = TcpStream::connect(service.base.strip_prefix("http://").unwrap()).unwrap();
    write!(connection, "PATCH /contacts/1 HTTP/1.1\r\ntransfer-encoding: chunked\r\n\r\n").unwrap();
    let chunk = format!("{MIB:x}\r\n{}\r\n", " ".repeat(MIB));
    assert!((0..256).any(|_| connection.write_all(chunk.as_bytes()).is_err()));
}

/// Forty clients send 25 patches each. Five of them work on one contact at a time, each on its own
/// field, so a lost update shows in the end.
#[test]
fn a_thousand_concurrent_patches_all_last() {
    const FIELDS: [fn() -> Patch; 5] = [
        || Patch::default().with_last_name("King"),
        || Patch::default().with_first_name("Augusta"),
        || Patch { email: OptionalValue::Null, ..Patch::default() },
        || Patch::default().with_age(37),
        || Patch::default().with_parent(8),
    ];
    let folder = tempfile::tempdir().unwrap();
    let service = &Service::start(folder.path());
    let ids: Vec<_> = (0..200).map(|_| service.create()["id"].take()).collect();

    let start = &Barrier::new(40);
    std::thread::scope(|scope| {
        for share in ids.chunks(25) {
            for patch in FIELDS {
                scope.spawn(move || {
                    start.wait();
                    for id in share {
                        service.patch(id, &patch());
                    }
                });
            }
        }
    });
    for id in &ids {
        let expected = json!({"id": id, "last_name": "King", "first_name": "Augusta", "email": null, "age": 37, "parent": 8});
        assert_eq!(service.get(id), expected);
    }
}

#[test]
fn every_mistake_is_reported_at_once() {
    let body = r#"{"last_name":null,"email":"invalid","age":"old","parnet":1}"#;
    let (status, problem) = Service::in_memory().send("PATCH", "/contacts/1", JSON, body);
    assert_eq!(status, 422);
    assert!(problem["errors"].as_object().unwrap().keys().eq([
        "age",
        "email",
        "last_name",
        "parnet"
    ]));
}

#[test]
fn a_stale_tag_changes_nothing() {
    let service = Service::in_memory();
    assert_eq!(service.patch_if("*", r#"{"age":1}"#), (404, None));
    assert_eq!(service.patch_if(r#""1""#, r#"{"age":1}"#), (404, None));
    service.create();
    let first = service.tag();
    assert_eq!(service.patch_if(&first, "{}"), (200, Some(first.clone())));
    let (status, second) = service.patch_if(&first, r#"{"age":1}"#);
    let second = second.unwrap();
    assert_eq!((status, &service.tag()), (200, &second));

    for tags in [&first, &format!("W/{second}"), second.trim_matches('"'), "\"other\"", ""] {
        for body in ["{}", r#"{"age":2}"#] {
            assert_eq!(service.patch_if(tags, body), (412, None), "{tags}");
        }
    }
    assert_eq!(service.get(&json!(1))["age"], 1);
    for tags in [&format!("{first}, {second}"), "*"] {
        assert_eq!(service.patch_if(tags, r#"{"age":2}"#).0, 200, "{tags}");
    }
}

#[test]
fn conditions_are_checked_in_the_order_of_rfc_9110() {
    let service = Service::in_memory();
    service.create();
    let (good, bad, tag) = (r#"{"last_name":"King"}"#, r#"{"age":"old"}"#, r#""1""#);
    for (route, if_match, if_none_match, content_type, body, status) in [
        ("GET /contacts/1", None, Some(tag), JSON, "", 304),
        ("HEAD /contacts/1", None, Some(r#""7", W/"1""#), JSON, "", 304),
        ("GET /contacts/1", Some(tag), Some("*"), JSON, "", 304),
        ("GET /contacts/1", Some("*"), Some(r#""2", "a,*,b""#), JSON, "", 200),
        ("GET /contacts/1", Some(r#""2""#), Some(tag), JSON, "", 412),
        ("GET /contacts/1", Some(r#"W/"1""#), None, JSON, "", 412),
        ("GET /contacts/2", Some(tag), None, JSON, "", 404),
        ("GET /openapi.json", Some(tag), None, JSON, "", 412),
        ("GET /openapi.json", None, Some("*"), JSON, "", 304),
        ("PATCH /contacts/1", None, Some(tag), JSON, good, 412),
        ("PATCH /contacts/1", None, Some("*"), JSON, "{}", 412),
        ("PATCH /contacts/1", Some(r#""2""#), None, JSON, bad, 412),
        ("PATCH /contacts/1", Some(r#""2""#), None, JSON, "{", 412),
        ("PATCH /contacts/1", Some(r#""2""#), None, "text/plain", good, 415),
        ("PATCH /contacts/1", Some(tag), None, JSON, bad, 422),
        ("PATCH /contacts/2", Some(tag), None, JSON, good, 404),
        ("POST /contacts", Some("*"), None, JSON, good, 412),
        ("POST /contacts", None, Some("*"), JSON, good, 201),
        ("PATCH /contacts/1", Some(tag), Some(r#""2""#), JSON, good, 200),
    ] {
        let (method, path) = route.split_once(' ').unwrap();
        let mut request = Request::builder().method(method).uri(format!("{}{path}", service.base));
        for (name, value) in [
            ("if-match", if_match),
            ("if-none-match", if_none_match),
            ("content-type", Some(content_type)),
        ] {
            request = value.into_iter().fold(request, |request, value| request.header(name, value));
        }
        let response = service.agent.run(request.body(body).unwrap()).unwrap();
        assert_eq!(response.status(), status, "{route} {if_match:?} {if_none_match:?} {body}");
        assert!(status != 304 || path == "/openapi.json" || response.headers()["etag"] == tag);
    }
    assert_eq!(service.tag(), r#""2""#);
}

#[test]
fn of_forty_patches_with_one_tag_one_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let service = &Service::start(folder.path());
    service.create();
    let (tag, start) = (&service.tag(), &Barrier::new(40));
    let statuses = std::thread::scope(|scope| {
        let send = |age| {
            scope.spawn(move || {
                start.wait();
                service.patch_if(tag, &format!(r#"{{"age":{age}}}"#)).0
            })
        };
        std::array::from_fn::<_, 40, _>(send).map(|client| client.join().unwrap())
    });
    assert_eq!(statuses.iter().filter(|&&status| status == 412).count(), 39);
    assert_eq!(service.get(&json!(1))["age"], json!(statuses.iter().position(|&it| it == 200)));
}

#[test]
fn clients_that_hang_up_do_not_take_an_in_memory_database_with_them() {
    let service = Service::in_memory();
    let contact = service.create();
    for pause in 0..500 {
        let mut connection =
            TcpStream::connect(service.base.strip_prefix("http://").unwrap()).unwrap();
        let request = format!(
            "PATCH /contacts/1 HTTP/1.1\r\ncontent-type: {JSON}\r\ncontent-length: 10\r\n\r\n{{\"age\":36}}"
        );
        connection.write_all(request.as_bytes()).unwrap();
        std::thread::sleep(std::time::Duration::from_micros(pause));
    }
    assert_eq!(service.get(&contact["id"]), contact);
}

#[test]
fn the_openapi_document_tells_required_from_nullable() {
    let folder = tempfile::tempdir().unwrap();
    let (_, document) = Service::start(folder.path()).send("GET", "/openapi.json", JSON, "");
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["NewContact"]["required"], json!(["last_name"]));
    assert_eq!(schemas["ContactPatch"].get("required"), None);
    assert_eq!(schemas["ContactPatch"]["properties"]["last_name"], json!({"type": "string"}));
    assert_eq!(
        schemas["ContactPatch"]["properties"]["email"],
        json!({"type": ["string", "null"], "format": "email"})
    );
}

/// A folder with a copy of a database that a release wrote.
fn with_released(name: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released-programs/files");
    std::fs::copy(files.join(name), folder.path().join("contacts.db")).unwrap();
    folder
}

#[test]
fn a_released_database_keeps_its_tags() {
    let folder = with_released("second.contacts.db");
    let service = Service::start(folder.path());
    let ada = json!({"id": 1, "last_name": "Byron", "first_name": "Ada", "email": null, "age": 36, "parent": 7});
    assert_eq!((service.get(&json!(1)), &*service.tag()), (ada, "\"2\""));
    assert_eq!(service.get(&json!(2))["last_name"], "Zoë");
    assert_eq!(service.patch_if("\"2\"", r#"{"age":37}"#), (200, Some("\"3\"".into())));
}

#[test]
fn a_released_database_opens_whole() {
    let folder = with_released("contacts.db");
    let mut ada = json!({"id": 1, "last_name": "Byron", "first_name": "Ada", "email": "ada@example.com", "age": 36, "parent": 7});
    let zoe = json!({"id": 2, "last_name": "Zoë", "first_name": null, "email": null, "age": null, "parent": null});
    for age in [37, 38] {
        let service = Service::start(folder.path());
        assert_eq!([service.get(&json!(1)), service.get(&json!(2))], [ada.clone(), zoe.clone()]);
        ada["age"] = age.into();
        let tag = service.tag();
        assert_eq!(service.patch(&json!(1), &Patch::default().with_age(age)), ada);
        assert_eq!(service.patch_if(&tag, "{}").0, 412);
    }
}

#[test]
#[ignore = "needs Node, and `npm ci` in tests/typescript"]
fn a_generated_typescript_client_keeps_the_three_states() {
    let service = Service::in_memory();
    let run = |arguments: &[&str]| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/typescript");
        let output = Command::new("node").args(arguments).current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    };
    let document = format!("{}/openapi.json", service.base);
    run(&["node_modules/.bin/openapi-typescript", &document, "--output", "generated/api.d.ts"]);
    run(&["node_modules/.bin/tsc"]);
    run(&["generated/js/client.js", &service.base]);

    let stored = json!({"id": 1, "last_name": "Byron", "first_name": null, "email": null, "age": 37, "parent": null});
    assert_eq!(service.get(&json!(1)), stored);
}

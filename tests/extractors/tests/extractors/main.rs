//! One table of requests, against axum and actix-web over HTTP on loopback.

mod like_their_own;
mod mistakes;
mod models;
mod problem;
mod rules;
mod servers;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::{Value, json};
use ureq::http::{Request, Response};

use crate::servers::LIMIT;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";

fn send(server: SocketAddr, route: &str, content_type: &str, body: &[u8]) -> Response<Value> {
    let (method, path) = route.split_once(' ').unwrap();
    let mut request = Request::builder().method(method).uri(format!("http://{server}{path}"));
    if !content_type.is_empty() {
        request = request.header("content-type", content_type);
    }
    let agent: ureq::Agent =
        ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
    let response = agent.run(request.body(body).unwrap()).unwrap();
    response.map(|body| serde_json::from_reader(body.into_reader()).unwrap())
}

fn padded(size: usize) -> String {
    format!("{{{}}}", " ".repeat(size - 2))
}

/// Each route answers with the body that it has read, or with errors at these paths.
fn answers_the_table(server: SocketAddr) {
    let good = r#"{"lastName":null,"phoneNumbers":["12345"]}"#;
    let bad = r#"{"lastName":"B","age":"old","phoneNumbers":["12345","1"],"emial":1,"home":{"zipCode":"1"}}"#;
    let table: [(&str, &str, &str, u16, &[&str]); 21] = [
        ("PATCH /plain", JSON, good, 200, &[]),
        ("PATCH /garde", MERGE_PATCH, good, 200, &[]),
        ("POST /validator", "Application/JSON; charset=utf-8", good, 200, &[]),
        ("PATCH /plain", JSON, bad, 422, &["age", "emial"]),
        (
            "PATCH /garde",
            JSON,
            bad,
            422,
            &["age", "emial", "home.zipCode", "lastName", "phoneNumbers.1"],
        ),
        ("PATCH /validator", JSON, bad, 422, &["age", "emial", "home.zipCode", "lastName"]),
        ("PATCH /context", JSON, r#"{"seatCount":3}"#, 200, &[]),
        ("PATCH /context", JSON, r#"{"seatCount":4}"#, 422, &["seatCount"]),
        ("PATCH /plain", JSON, r#"{"age":1,"age":2}"#, 422, &["age"]),
        ("PATCH /plain", JSON, "[]", 422, &[]),
        ("PATCH /plain", JSON, "", 400, &[]),
        ("PATCH /garde", JSON, "{", 400, &[]),
        ("PATCH /plain", JSON, "{} {}", 400, &[]),
        ("PATCH /plain", "application/json-patch+json", "[]", 415, &[]),
        ("PATCH /plain", "application/strategic-merge-patch+json", "{}", 415, &[]),
        ("PATCH /plain", "text/plain", "{}", 415, &[]),
        ("PATCH /plain", "", "{}", 415, &[]),
        ("POST /plain", MERGE_PATCH, "{}", 415, &[]),
        ("PATCH /plain", JSON, &padded(LIMIT), 200, &[]),
        ("PATCH /plain", JSON, &padded(LIMIT + 1), 413, &[]),
        ("PATCH /garde", JSON, &padded(12 << 20), 413, &[]),
    ];
    for (row, (route, content_type, body, status, paths)) in table.into_iter().enumerate() {
        let response = send(server, route, content_type, body.as_bytes());
        let (answer, headers) = (response.body(), response.headers());
        assert_eq!(response.status(), status, "row {row}: {answer}");
        assert_eq!(
            headers.contains_key("accept-patch"),
            status == 415 && route.starts_with("PATCH")
        );
        if status == 200 {
            assert_eq!(
                (answer, &headers["content-type"]),
                (&serde_json::from_str(body).unwrap(), &JSON.parse().unwrap())
            );
        } else {
            assert_eq!(headers["content-type"], "application/problem+json");
            assert!(
                answer["status"] == status
                    && answer["title"].is_string()
                    && answer["detail"].is_string()
            );
            assert!(answer["errors"].as_object().unwrap().keys().eq(paths), "row {row}: {answer}");
        }
    }
    let utf16: Vec<_> = "\u{feff}{\"age\":1}".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(send(server, "PATCH /plain", JSON, &utf16).body(), &json!({"age": 1}));
}

/// Reads one answer whole, and gives its status line and headers.
fn read_answer(connection: &mut impl BufRead) -> Vec<String> {
    let lines = connection.lines().map(Result::unwrap);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.strip_prefix("content-length: "));
    let length = length.expect("the connection is open").parse().unwrap();
    connection.read_exact(&mut vec![0; length]).unwrap();
    head
}

/// The bodies are too long to arrive in one read, so an answer that does not wait for them shows.
///
/// Each request waits for the answer before it. Actix-web closes a connection if it answers while
/// any body is half received, even that of the next request.
fn keeps_the_connection_after_a_refusal(server: SocketAddr) {
    let body = padded(1 << 20);
    let sized = format!("content-length: {}\r\n\r\n{body}", body.len());
    let chunked =
        format!("transfer-encoding: chunked\r\n\r\n{:x}\r\n{body}\r\n0\r\n\r\n", body.len());
    let mut connection = BufReader::new(TcpStream::connect(server).unwrap());
    for (content_type, rest, status) in [
        ("text/plain", sized.as_str(), 415),
        (JSON, &sized, 413),
        (JSON, &chunked, 413),
        (JSON, "content-length: 2\r\n\r\n{}", 200),
    ] {
        let head = "PATCH /plain HTTP/1.1\r\nhost: test\r\ncontent-type:";
        write!(connection.get_mut(), "{head} {content_type}\r\n{rest}").unwrap();
        let answer = read_answer(&mut connection);
        assert!(answer[0].starts_with(&format!("HTTP/1.1 {status}")), "{answer:?}");
        assert!(!answer.iter().any(|line| line == "connection: close"), "{answer:?}");
    }
}

fn answers_an_endless_body(server: SocketAddr) {
    let mut connection = TcpStream::connect(server).unwrap();
    write!(connection, "PATCH /plain HTTP/1.1\r\nhost: test\r\ntransfer-encoding: chunked\r\n\r\n")
        .unwrap();
    let chunk = format!("100000\r\n{}\r\n", " ".repeat(0x10_0000));
    // Axum then hangs up. Actix-web answers, and goes on discarding.
    if (0..64).all(|_| connection.write_all(chunk.as_bytes()).is_ok()) {
        let mut status = [0; 12];
        connection.read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 415");
    }
}

macro_rules! on_each_framework {
    ($($test:ident)*) => {$(
        mod $test {
            #[test]
            fn axum() {
                super::$test(crate::servers::axum());
            }

            #[test]
            fn actix_web() {
                super::$test(crate::servers::actix_web());
            }
        }
    )*};
}

on_each_framework!(answers_the_table keeps_the_connection_after_a_refusal answers_an_endless_body);

//! The same routes in each framework. A server lives as long as the test process.

use std::net::{SocketAddr, TcpListener};

use optional_values::web::{self, Json};
use optional_values::{OptionalFields, OptionalValue};
use validator::Validate as _;

pub(crate) const LIMIT: usize = 5000;

#[derive(OptionalFields, garde::Validate, validator::Validate)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[garde(allow_unvalidated)]
struct Contact {
    #[garde(length(min = 2))]
    #[validate(length(min = 2))]
    last_name: OptionalValue<String>,
    age: OptionalValue<u8>,
    #[garde(inner(inner(length(min = 5))))]
    phone_numbers: OptionalValue<Vec<String>>,
    #[garde(dive)]
    #[validate(nested)]
    home: OptionalValue<Address>,
}

#[derive(OptionalFields, garde::Validate, validator::Validate)]
#[serde(rename_all = "camelCase")]
struct Address {
    #[garde(length(min = 5))]
    #[validate(length(min = 5))]
    zip_code: OptionalValue<String>,
}

#[derive(Clone)]
struct Plan {
    seats: u8,
}

impl web::garde::Context for Plan {}

#[derive(OptionalFields, garde::Validate)]
#[serde(rename_all = "camelCase")]
#[garde(context(Plan as plan))]
struct Team {
    #[garde(range(max = plan.seats))]
    seat_count: OptionalValue<u8>,
}

#[allow(clippy::unused_async)]
async fn echo<T>(body: T) -> T {
    body
}

fn spawn(serve: fn(TcpListener)) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || serve(listener));
    address
}

pub(crate) fn axum() -> SocketAddr {
    use axum::routing::any;

    spawn(|listener| {
        let routes = axum::Router::new()
            .route("/plain", any(echo::<Json<Contact>>))
            .route("/garde", any(echo::<web::garde::Json<Contact>>))
            .route("/validator", any(echo::<web::validator::Json<Contact>>))
            .route("/context", any(echo::<web::garde::Json<Team>>))
            .layer(axum::extract::DefaultBodyLimit::max(LIMIT))
            .with_state(Plan { seats: 3 });
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let serve =
            async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await };
        runtime.block_on(serve).unwrap();
    })
}

pub(crate) fn actix_web() -> SocketAddr {
    use actix_web::web::{Data, JsonConfig, to};

    spawn(|listener| {
        let routes = || {
            actix_web::App::new()
                .route("/plain", to(echo::<Json<Contact>>))
                .route("/garde", to(echo::<web::garde::Json<Contact>>))
                .route("/validator", to(echo::<web::validator::Json<Contact>>))
                .route("/context", to(echo::<web::garde::Json<Team>>))
                .app_data(JsonConfig::default().limit(LIMIT))
                .app_data(Data::new(Plan { seats: 3 }))
        };
        let server = actix_web::HttpServer::new(routes).workers(1).disable_signals();
        let serve = async { server.listen(listener)?.run().await };
        actix_web::rt::System::new().block_on(serve).unwrap();
    })
}

//! A small service with a PATCH endpoint: axum, sqlx, garde and utoipa.

mod conditions;
mod contacts;
mod database;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::{get, post};
use optional_values::web::{Json, Problem};
use serde::de::IgnoredAny;
use tokio::net::TcpListener;
use utoipa::OpenApi;

use crate::conditions::{Conditions, Resource};

/// Takes in a body that the route has no use for. Left unread, it would close the connection, and
/// the client might lose the answer.
type Unread = Result<Json<IgnoredAny>, Problem>;

#[derive(OpenApi)]
#[openapi(paths(contacts::create, contacts::read, contacts::update), components(schemas(Problem)))]
struct Api;

#[tokio::main]
async fn main() -> ExitCode {
    match serve().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let url = env::var("DATABASE_URL").unwrap_or_else(|_| "sqlite:contacts.db".into());
    let address = env::var("LISTEN").unwrap_or_else(|_| "127.0.0.1:3000".into());
    let database =
        database::open(&url).await.map_err(|error| format!("cannot open DATABASE_URL: {error}"))?;
    let listener = TcpListener::bind(&address)
        .await
        .map_err(|error| format!("cannot listen on {address}: {error}"))?;

    let routes = Router::new()
        .route("/contacts", post(contacts::create))
        .route("/contacts/{id}", get(contacts::read).patch(contacts::update))
        .route("/openapi.json", get(openapi))
        .fallback(async |_: Unread| Problem::new(404, "there is no such route"))
        .method_not_allowed_fallback(async |_: Unread| Problem::new(405, "see the Allow header"))
        .layer((from_fn(run_to_the_end), DefaultBodyLimit::max(1024 * 1024)))
        .with_state(database);

    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, routes).await?)
}

async fn openapi(conditions: Conditions, _: Unread) -> Result<Response, Problem> {
    conditions.answer(Resource::Untagged, Json(Api::openapi()))
}

/// A handler is dropped when its client hangs up. The database connection may go with it, and an
/// in-memory database with that. A task of its own is not dropped.
async fn run_to_the_end(request: Request, next: Next) -> Result<Response, Problem> {
    tokio::spawn(next.run(request)).await.map_err(|_| Problem::new(500, "the handler failed"))
}

//! A small service with a PATCH endpoint: axum, sqlx, garde and utoipa.

mod body;
mod contacts;
mod problem;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::middleware::map_request;
use axum::routing::{get, post};
use axum::{Json, Router};
use sqlx::SqlitePool;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};
use tokio::net::TcpListener;
use utoipa::OpenApi;

use crate::problem::Problem;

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
        open(&url).await.map_err(|error| format!("cannot open DATABASE_URL: {error}"))?;
    let listener = TcpListener::bind(&address)
        .await
        .map_err(|error| format!("cannot listen on {address}: {error}"))?;

    let routes = Router::new()
        .route("/contacts", post(contacts::create))
        .route("/contacts/{id}", get(contacts::read).patch(contacts::update))
        .route("/openapi.json", get(async || Json(Api::openapi())))
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "there is no such route"))
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "see the Allow header")
        })
        .layer((map_request(body::receive), DefaultBodyLimit::disable()))
        .with_state(database);

    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, routes).await?)
}

async fn open(url: &str) -> Result<SqlitePool, Box<dyn Error>> {
    if !url.starts_with("sqlite:") {
        return Err("it must start with `sqlite:`".into());
    }
    let options = url.parse::<SqliteConnectOptions>()?.create_if_missing(true);
    // SQLite has one writer at a time, so requests queue for one connection rather than for a lock.
    // It is never closed, as that would drop an in-memory database.
    let pool = SqlitePoolOptions::new().max_connections(1).idle_timeout(None).max_lifetime(None);
    let pool = pool.connect_with(options).await?;
    sqlx::raw_sql(contacts::TABLE).execute(&pool).await?;
    Ok(pool)
}

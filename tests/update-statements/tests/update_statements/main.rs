//! From a PATCH body to a row.

mod crossing;
mod from_row;
mod merge;
mod with_diesel;
mod with_sea_orm;
mod with_sqlx;

#[track_caller]
fn from<T: serde::de::DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).unwrap()
}

/// Makes four tests of each function. `Db`, `url()` and `connect(setup)` are those of its database.
macro_rules! on_each_database {
    (@in $module:ident, $database:ident, $url:expr, $($attribute:meta),*; $($test:item)*) => {
        mod $module {
            use super::*;

            type Db = sqlx::$database;
            type Connection = <Db as sqlx::Database>::Connection;

            fn url() -> String {
                $url
            }

            async fn connect(setup: &str) -> Connection {
                let mut connection = <Connection as sqlx::Connection>::connect(&url()).await.unwrap();
                let setup = crate::translated(setup, <Db as sqlx::Database>::NAME);
                sqlx::raw_sql(sqlx::AssertSqlSafe(setup)).execute(&mut connection).await.unwrap();
                connection
            }

            crate::on_each_database!(@tests [$(#[$attribute])*] $($test)*);
        }
    };
    (@tests [$($attributes:tt)*] $first:item $($rest:item)*) => {
        $($attributes)* $first
        crate::on_each_database!(@tests [$($attributes)*] $($rest)*);
    };
    (@tests $attributes:tt) => {};
    ($($test:item)*) => {
        crate::on_each_database!(@in sqlite, Sqlite, "sqlite::memory:".into(), tokio::test; $($test)*);
        crate::on_each_database!(
            @in postgres, Postgres, std::env::var("POSTGRES_URL").unwrap(),
            tokio::test, ignore = "needs a PostgreSQL server in POSTGRES_URL"; $($test)*
        );
        crate::on_each_database!(
            @in mariadb, MySql, std::env::var("MARIADB_URL").unwrap(),
            tokio::test, ignore = "needs a MariaDB server in MARIADB_URL"; $($test)*
        );
        crate::on_each_database!(
            @in mysql, MySql, std::env::var("MYSQL_URL").unwrap(),
            tokio::test, ignore = "needs a MySQL server in MYSQL_URL"; $($test)*
        );
    };
}
use on_each_database;

/// From PostgreSQL's dialect.
fn translated(sql: &str, database: &str) -> String {
    match database {
        "PostgreSQL" => format!("CREATE TYPE pg_temp.mood AS ENUM ('glad'); {sql}"),
        "MySQL" => {
            let sql = sql
                .replace("JSONB", "JSON")
                .replace("UUID", "BINARY(16)")
                .replace(" mood,", " ENUM('glad'),");
            format!("SET sql_mode = 'ANSI_QUOTES'; {sql}; SET sql_mode = DEFAULT")
        }
        _ => sql.replace("JSONB", "TEXT"),
    }
}

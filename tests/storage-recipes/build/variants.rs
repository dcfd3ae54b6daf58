//! The edits that a reader would make to a handler, for another database or for a real table.

/// Each pair is a text of the example, and what replaces it.
type Edits = &'static [(&'static str, &'static str)];

pub(crate) struct Variant {
    pub(crate) name: &'static str,
    /// The heading of the example, or an earlier variant.
    pub(crate) base: &'static str,
    pub(crate) edits: &'static [Edits],
}

const EMAIL: &str = "email: Option<String>,";

const UUID_AND_DATE: Edits =
    &[(EMAIL, "email: Option<String>, token: Option<uuid::Uuid>, born: Option<time::Date>,")];

/// The drivers have no decimal type for SQLite.
const DECIMAL: Edits = &[(EMAIL, "email: Option<String>, balance: Option<rust_decimal::Decimal>,")];

const SELECT_ALL: Edits = &[("SELECT email, prefs", "SELECT *")];

const DIESEL_TABLE: Edits = &[
    ("users (id) {", "users (id, tenant) { tenant -> Integer,"),
    (
        "email -> Nullable<Text>,",
        "email -> Nullable<Text>, token -> Nullable<Uuid>, born -> Nullable<Date>, balance -> Nullable<Numeric>,",
    ),
    ("table_name = users", "table_name = users, primary_key(id, tenant)"),
    ("struct User {", "struct User { #[patch(read_only)] tenant: i32,"),
    (".find(id)", ".find((id, 1))"),
];

const SEA_ORM_TABLE: Edits = &[
    ("pub id: i64,", "pub id: i64, #[sea_orm(primary_key)] #[patch(read_only)] pub tenant: i32,"),
    (EMAIL, "email: Option<String>, pub token: Option<Uuid>, pub born: Option<TimeDate>, pub balance: Option<Decimal>,"),
    ("pub version: i32,", "pub version: i32, #[patch(read_only)] pub updated_at: Option<TimeDateTime>,"),
    ("find_by_id(id)", "find_by_id((id, 1))"),
    (".filter(Column::Id.eq(id))", ".filter(Column::Id.eq(id)).filter(Column::Tenant.eq(1))"),
    (
        "impl ActiveModelBehavior for ActiveModel {}",
        "#[async_trait::async_trait]
        impl ActiveModelBehavior for ActiveModel {
            async fn before_save<C: ConnectionTrait>(mut self, _: &C, _: bool) -> Result<Self, DbErr> {
                self.updated_at = sea_orm::Set(Some(time::Date::MAX.midnight()));
                Ok(self)
            }
        }",
    ),
];

const CHECKED_QUERIES: Edits = &[
    ("SELECT email,", r#"SELECT email, token AS "token: uuid::Uuid", born AS "born: time::Date","#),
    (
        "let UserChangeset { email, prefs } = changes;",
        "let UserChangeset { email, prefs, token, born } = changes;
        let (has_token, has_born) = (token.is_some(), born.is_some());
        let (token, born) = (token.flatten(), born.flatten());",
    ),
    (
        "users SET",
        "users SET token = CASE WHEN ? THEN ? ELSE token END, born = CASE WHEN ? THEN ? ELSE born END,",
    ),
    (
        "has_email, email, has_prefs",
        "has_token, token, has_born, born, has_email, email, has_prefs",
    ),
];

const DOCUMENT: Edits = &[(
    EMAIL,
    r#"#[serde(alias = "mail")] email: Option<String>, address: Option<std::net::IpAddr>,"#,
)];

pub(crate) const ALL: &[Variant] = &[
    Variant {
        name: "One statement on PostgreSQL",
        base: "One statement with sqlx",
        edits: &[&[("SqlitePool", "PgPool"), ("id = ?", "id = $1")]],
    },
    Variant {
        name: "real Diesel",
        base: "Diesel on PostgreSQL",
        edits: &[UUID_AND_DATE, DECIMAL, DIESEL_TABLE],
    },
    Variant { name: "real SeaORM", base: "SeaORM with a version check", edits: &[SEA_ORM_TABLE] },
    Variant {
        name: "real statement",
        base: "One statement on PostgreSQL",
        edits: &[UUID_AND_DATE, DECIMAL, SELECT_ALL],
    },
    Variant {
        name: "real checked queries",
        base: "sqlx with checked queries",
        edits: &[UUID_AND_DATE, CHECKED_QUERIES],
    },
    Variant {
        name: "real tokio-postgres",
        base: "tokio-postgres with a row lock",
        edits: &[
            UUID_AND_DATE,
            DECIMAL,
            &[
                ("email, prefs FROM", "email, prefs, token, born, balance FROM"),
                (
                    "row.get(1)",
                    "row.get(1), token: row.get(2), born: row.get(3), balance: row.get(4)",
                ),
            ],
        ],
    },
    Variant {
        name: "real rusqlite",
        base: "rusqlite with an immediate transaction",
        edits: &[
            UUID_AND_DATE,
            &[
                ("email, prefs FROM", "email, prefs, token, born FROM"),
                ("row.get(1)?", "row.get(1)?, token: row.get(2)?, born: row.get(3)?"),
            ],
        ],
    },
    Variant {
        name: "real MongoDB",
        base: "MongoDB with a version check",
        edits: &[UUID_AND_DATE, DECIMAL, DOCUMENT],
    },
];

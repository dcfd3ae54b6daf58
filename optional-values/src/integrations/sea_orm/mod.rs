//! SeaORM 2 and 1.

#[cfg(feature = "sea-orm")]
#[path = "."]
pub mod v2 {
    mod active_model;

    pub use sea_orm as library;

    pub use self::active_model::active_model_between;
}

#[cfg(feature = "sea-orm-1")]
#[path = "."]
pub mod v1 {
    mod active_model;

    pub use sea_orm_1 as library;

    pub use self::active_model::active_model_between;
}

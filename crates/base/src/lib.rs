//! What every stage needs, and that knows of none of them.

pub mod keyword;

pub mod error;
pub mod folder;
pub mod limits;
pub mod name;
pub mod sys;
pub mod table;
pub mod text;

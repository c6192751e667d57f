//! Turn-by-turn guidance.

mod instruction;

pub use instruction::instruction;

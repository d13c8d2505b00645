//! Theories: from YAML files to sorts, symbols, axioms and rules. `docs/theories.md` describes the format.
//!
//! | file | holds |
//! | --- | --- |
//! | `library` | finding a theory by name or path, and loading each one once |
//! | `yaml`, `cursor`, `node` | a file as a tree of texts with their places |
//! | `file` | the top-level keys of a file, and its parents |
//! | `variables`, `symbols`, `schemes`, `side_conditions` | the sections of a file |
//! | `namespace` | the names that a theory gives, and that a session adds to |
//! | `declare` | the `declare` command |
//! | `each_sort` | the copies of a symbol or axiom for further sorts |
//! | `fixity` | the notations that suit a symbol |

mod cursor;
mod declare;
mod each_sort;
mod file;
mod fixity;
mod library;
mod namespace;
mod node;
mod schemes;
mod side_conditions;
mod symbols;
#[cfg(test)]
mod tests;
mod variables;
mod yaml;

pub use library::{Theories, Theory, built_in, built_in_with_operator, names_a_theory};
pub use namespace::{Namespace, NamespaceMark};

//! Theories: from YAML files to sorts, symbols, axioms and rules. `docs/theories.md` describes the format.
//!
//! | file | holds |
//! | --- | --- |
//! | `library` | finding a theory by name or path, and loading each one once |
//! | `enclosed` | the files that a certificate brings along |
//! | `yaml`, `cursor`, `node` | a file as a tree of texts with their places |
//! | `file` | the top-level keys of a file, and its parents |
//! | `variables`, `symbols`, `shorthands`, `schemes`, `side_conditions` | the sections of a file |
//! | `namespace` | the names that a theory gives, and that a session adds to |
//! | `declare` | the `declare` command |
//! | `define`, `declared_scheme` | `define` and a file's `definitions`; `axiom ... where` |
//! | `imitation` | declarations that could pass for the theory's own notation |
//! | `elsewhere` | which other built-in theory has a name |
//! | `each_sort` | the copies of a symbol or axiom for further sorts |
//! | `fixity` | the notations that suit a symbol |

mod cursor;
mod declare;
mod declared_scheme;
mod define;
mod each_sort;
mod elsewhere;
mod enclosed;
mod file;
mod fixity;
mod imitation;
mod library;
mod namespace;
mod node;
mod schemes;
mod shorthands;
mod side_conditions;
mod symbols;
#[cfg(test)]
mod tests;
mod variables;
mod yaml;

pub use declared_scheme::split_at_where;
pub use define::Meaning;
pub use each_sort::Transfer;
pub use elsewhere::homes_of;
pub use enclosed::EnclosedFiles;
pub use imitation::Imitation;
pub use library::{Theories, Theory, built_in, built_in_text, names_a_theory};
pub use namespace::{Namespace, NamespaceMark};

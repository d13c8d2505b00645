//! Where a command was typed.

#[derive(Clone, Copy)]
pub struct Position<'a> {
    /// The name that stands for the input in messages, such as `<stdin>`.
    pub file: &'a str,
    pub line: usize,
}

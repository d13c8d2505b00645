//! How a command ended, which tells the reader of the input whether to go on.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Accepted,
    Refused,
    Quit,
}

//! What Tab offers.

pub use crate::completion::complete_path;
use crate::completion::{self, Completion, PromptWords};
use crate::repl::commands::help;
use crate::repl::commands::set::Setting;
use crate::session::Session;

pub fn complete(session: &Session, before: &str) -> Completion {
    let settings = Setting::ALL.map(|setting| (setting.name(), setting.words())).into();
    completion::complete(session, Some(&PromptWords { topics: help::topics().collect(), settings }), before)
}

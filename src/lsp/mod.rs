//! The language server.
//!
//! One thread checks the open files a command at a time, and looks for messages in between. Another reads the
//! messages, and interrupts a long command when an edit comes.

mod analysis;
mod answers;
mod diagnostics;
mod navigation;
mod positions;
mod server;

use std::sync::mpsc;

use lsp_server::{Connection, Message};
use lsp_types::notification::{DidChangeTextDocument, DidCloseTextDocument, Exit, Notification};
use lsp_types::request::{Request, Shutdown};
use lsp_types::{CompletionOptions, OneOf, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions};
use serde_json::json;

use crate::session::Settings;
use crate::support::interrupt;
use crate::syntax::Diagnostic;

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\\".into()]),
            ..Default::default()
        }),
        code_action_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

pub fn serve(settings: Settings) -> Result<(), Diagnostic> {
    let failed = |error: &dyn std::fmt::Display| {
        Diagnostic::unreadable(format!("the editor and the server do not understand each other: {error}"))
            .help("an editor starts `polyproof lsp` itself; docs/editors.md has the set-up")
    };
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(|error| failed(&error))?;
    let info = json!({"name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION")});
    let result = json!({"capabilities": capabilities(), "serverInfo": info});
    connection.initialize_finish(id, result).map_err(|error| failed(&error))?;

    let Connection { sender, receiver } = connection;
    let (forward, messages) = mpsc::channel();
    std::thread::spawn(move || {
        for message in receiver {
            let method = match &message {
                Message::Request(request) => request.method.as_str(),
                Message::Notification(notification) => notification.method.as_str(),
                Message::Response(_) => "",
            };
            let is_urgent =
                [DidChangeTextDocument::METHOD, DidCloseTextDocument::METHOD, Shutdown::METHOD, Exit::METHOD]
                    .contains(&method);
            // The message goes first, so that it is there when the interrupted command returns.
            if forward.send(message).is_ok() && is_urgent {
                interrupt::request();
            }
        }
        drop(forward);
        interrupt::request();
    });
    // An editor that has left needs no more messages.
    let send = move |message| drop(sender.send(message));
    let was_shut_down = server::Server::new(settings, &parameters, Box::new(send)).run(&messages);
    threads.join().map_err(|error| failed(&error))?;
    if was_shut_down { Ok(()) } else { Err(Diagnostic::wrong("the editor left without a `shutdown` request")) }
}

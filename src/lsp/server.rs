//! Takes the editor's messages, and decides what to check next and when to answer.

use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{DidChangeTextDocumentParams, Position, PublishDiagnosticsParams, Range, Uri};
use serde::Deserialize;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::{answers, diagnostics, navigation, positions};
use crate::session::Settings;
use crate::support::interrupt;

/// While the rest of a file is checked, what is known so far is published this soon, and then less and less often.
const FIRST_PATIENCE: Duration = Duration::from_millis(30);

struct OpenFile {
    uri: Uri,
    version: i32,
    analysis: Analysis,
    /// The entries before this one hold all that the last edits changed.
    edited_up_to: usize,
    /// When the diagnostics are next due, and how long it is until the time after. `None` once they are final.
    due: Option<(Instant, Duration)>,
}

/// The parameters that the requests share.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Question {
    text_document: lsp_types::TextDocumentIdentifier,
    position: Option<Position>,
    range: Option<Range>,
}

pub struct Server {
    settings: Settings,
    send: Box<dyn Fn(Message)>,
    /// The file that was edited last comes last, and is checked first.
    files: Vec<OpenFile>,
    waiting: Vec<(Request, Question)>,
    refreshes_hints: bool,
    refreshes: i32,
    built_in_files: Option<tempfile::TempDir>,
    was_shut_down: bool,
}

impl Server {
    pub fn new(settings: Settings, initialization: &Value, send: Box<dyn Fn(Message)>) -> Self {
        let refreshes_hints =
            initialization.pointer("/capabilities/workspace/inlayHint/refreshSupport") == Some(&json!(true));
        let built_in_files = tempfile::tempdir().ok();
        Self {
            settings,
            send,
            files: Vec::new(),
            waiting: Vec::new(),
            refreshes_hints,
            refreshes: 0,
            built_in_files,
            was_shut_down: false,
        }
    }

    /// Returns whether the editor asked for a shutdown before it left.
    pub fn run(mut self, messages: &Receiver<Message>) -> bool {
        loop {
            interrupt::clear();
            let message = match messages.try_recv() {
                Ok(message) => Some(message),
                Err(TryRecvError::Empty) if self.work() => continue,
                Err(_) => messages.recv().ok(),
            };
            match message {
                Some(Message::Notification(notification)) if notification.method != told::Exit::METHOD => {
                    self.take_note(notification)
                }
                Some(Message::Request(request)) => self.take_request(request),
                Some(Message::Response(_)) => {}
                _ => return self.was_shut_down,
            }
        }
    }

    /// Answers a request that can be answered, or else runs one command. Returns whether there was anything to do.
    fn work(&mut self) -> bool {
        if let Some(place) = self.waiting.iter().position(|(request, question)| self.is_ready(request, question)) {
            let (request, question) = self.waiting.remove(place);
            let response = self.answer(request, &question);
            (self.send)(response.into());
            return true;
        }
        let Some(place) = self.files.iter().rposition(|file| !file.analysis.is_done()) else { return false };
        let file = &mut self.files[place];
        file.analysis.advance();
        let is_done = file.analysis.is_done();
        // The editor hears at once of the proof that was edited, since the next one may take long.
        let entries = &file.analysis.entries;
        let checked = file.analysis.checked;
        let has_edit = checked >= file.edited_up_to;
        let ends_edited_proof = has_edit
            && file.edited_up_to > 0
            && checked > 0
            && entries[checked - 1].starts_proof
            && entries.len() > checked + 1;
        if let Some((due, patience)) = file.due
            && (is_done || ends_edited_proof || has_edit && Instant::now() >= due)
        {
            file.due = (!is_done).then(|| (Instant::now() + patience, patience * 2));
            if ends_edited_proof {
                file.edited_up_to = 0;
            }
            let diagnostics = diagnostics::all(&file.analysis);
            let published = PublishDiagnosticsParams::new(file.uri.clone(), diagnostics, Some(file.version));
            (self.send)(Notification::new(told::PublishDiagnostics::METHOD.into(), published).into());
            if is_done && self.refreshes_hints {
                self.refreshes += 1;
                (self.send)(
                    Request::new(self.refreshes.into(), asked::InlayHintRefreshRequest::METHOD.into(), ()).into(),
                );
            }
        }
        true
    }

    fn place_of(&self, uri: &Uri) -> Option<usize> {
        self.files.iter().position(|file| file.uri == *uri)
    }

    /// A request waits until the check has come as far as it needs.
    fn is_ready(&self, request: &Request, question: &Question) -> bool {
        let Some(file) = self.place_of(&question.text_document.uri).map(|place| &self.files[place]) else {
            return true;
        };
        let Some(end) = question.position.or(question.range.map(|range| range.end)) else { return true };
        let analysis = &file.analysis;
        let entry = analysis.entry_at(end.line as usize + 1);
        match request.method.as_str() {
            asked::Completion::METHOD => analysis.checked >= entry,
            // An editor that asks again when told to can do with the old hints below the edit until then.
            asked::InlayHintRequest::METHOD if self.refreshes_hints && analysis.checked >= file.edited_up_to => true,
            // The name of a theorem means a fact only once its proof has ended.
            asked::HoverRequest::METHOD => {
                analysis.is_done()
                    || analysis.entries[..analysis.checked].iter().skip(entry + 1).any(|later| later.starts_proof)
            }
            _ => analysis.checked > entry,
        }
    }

    fn answer(&mut self, request: Request, question: &Question) -> Response {
        let uri = &question.text_document.uri;
        let Some(place) = self.place_of(uri) else { return Response::new_ok(request.id, ()) };
        let analysis = &mut self.files[place].analysis;
        let position = question.position.unwrap_or_default();
        let range = question.range.unwrap_or_default();
        let result = match request.method.as_str() {
            asked::HoverRequest::METHOD => json!(navigation::hover(analysis, position)),
            asked::GotoDefinition::METHOD => {
                json!(navigation::definition(
                    analysis,
                    position,
                    self.built_in_files.as_ref().map(|folder| folder.path())
                ))
            }
            asked::Completion::METHOD => json!(answers::completions(analysis, position)),
            asked::InlayHintRequest::METHOD => json!(answers::inlay_hints(analysis, range)),
            asked::CodeActionRequest::METHOD => json!(diagnostics::actions(analysis, uri, range)),
            asked::DocumentSymbolRequest::METHOD => json!(answers::outline(analysis)),
            _ => match answers::formatting(analysis, self.settings) {
                Ok(edits) => json!(edits),
                Err(error) => {
                    let line = error.place.as_ref().map(|place| format!("line {}: ", place.line())).unwrap_or_default();
                    return Response::new_err(
                        request.id,
                        ErrorCode::RequestFailed as i32,
                        format!("{line}{}", error.title),
                    );
                }
            },
        };
        Response::new_ok(request.id, result)
    }

    fn refuse(&self, id: RequestId, code: ErrorCode, message: &str) {
        (self.send)(Response::new_err(id, code as i32, message.into()).into());
    }

    fn take_request(&mut self, request: Request) {
        const ANSWERED: &[&str] = &[
            asked::HoverRequest::METHOD,
            asked::GotoDefinition::METHOD,
            asked::Completion::METHOD,
            asked::InlayHintRequest::METHOD,
            asked::CodeActionRequest::METHOD,
            asked::DocumentSymbolRequest::METHOD,
            asked::Formatting::METHOD,
        ];
        if self.was_shut_down {
            return self.refuse(request.id, ErrorCode::InvalidRequest, "the server has shut down");
        }
        if request.method == asked::Shutdown::METHOD {
            self.was_shut_down = true;
            self.give_up(|_, _| true, ErrorCode::RequestCanceled);
            self.files.clear();
            return (self.send)(Response::new_ok(request.id, ()).into());
        }
        if !ANSWERED.contains(&request.method.as_str()) {
            return self.refuse(request.id, ErrorCode::MethodNotFound, "polyproof does not answer this request");
        }
        match Question::deserialize(&request.params) {
            Ok(question) => self.waiting.push((request, question)),
            Err(error) => self.refuse(request.id, ErrorCode::InvalidParams, &error.to_string()),
        }
    }

    fn give_up(&mut self, is_moot: impl Fn(&Request, &Question) -> bool, code: ErrorCode) {
        let moot: Vec<_> = self.waiting.extract_if(.., |(request, question)| is_moot(request, question)).collect();
        for (request, _) in moot {
            self.refuse(request.id, code, "the request was overtaken");
        }
    }

    /// A notification that cannot be read has no answer to carry an error, so it is passed over.
    fn take_note(&mut self, Notification { method, params }: Notification) {
        let uri: Option<Uri> = params.pointer("/textDocument/uri").and_then(|uri| Uri::deserialize(uri).ok());
        match (method.as_str(), uri) {
            (told::DidOpenTextDocument::METHOD, Some(uri)) => {
                let Ok(opened) = lsp_types::TextDocumentItem::deserialize(&params["textDocument"]) else { return };
                let analysis = Analysis::new(
                    self.settings,
                    positions::path_of(&uri),
                    positions::with_plain_line_ends(&opened.text),
                );
                self.files.retain(|file| file.uri != uri);
                let due = Some((Instant::now() + 10 * FIRST_PATIENCE, 10 * FIRST_PATIENCE));
                self.files.push(OpenFile { uri, version: opened.version, analysis, edited_up_to: 0, due });
            }
            (told::DidChangeTextDocument::METHOD, Some(_)) => {
                if let Ok(change) = DidChangeTextDocumentParams::deserialize(&params) {
                    self.edit(change);
                }
            }
            (told::DidSaveTextDocument::METHOD, Some(uri)) => {
                for file in self.files.iter_mut().filter(|file| file.uri != uri) {
                    file.analysis.start_afresh();
                    file.due = Some((Instant::now() + 10 * FIRST_PATIENCE, 10 * FIRST_PATIENCE));
                }
            }
            (told::DidCloseTextDocument::METHOD, Some(uri)) => {
                self.files.retain(|file| file.uri != uri);
                let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                (self.send)(Notification::new(told::PublishDiagnostics::METHOD.into(), cleared).into());
            }
            (told::Cancel::METHOD, _) => {
                self.give_up(|request, _| json!(request.id) == params["id"], ErrorCode::RequestCanceled)
            }
            _ => {}
        }
    }

    fn edit(&mut self, change: DidChangeTextDocumentParams) {
        let uri = change.text_document.uri;
        let Some(place) = self.place_of(&uri) else { return };
        // The requests from before the edit are about the old text.
        while self.waiting.iter().any(|(request, question)| self.is_ready(request, question)) {
            self.work();
        }
        self.give_up(|_, question| question.text_document.uri == uri, ErrorCode::ContentModified);
        let mut file = self.files.remove(place);
        let mut text = file.analysis.text.clone();
        for part in change.content_changes {
            let [start, end] = part
                .range
                .map_or([0, text.len()], |range| [range.start, range.end].map(|end| positions::offset(&text, 1, end)));
            text.replace_range(start..end.max(start), &positions::with_plain_line_ends(&part.text));
        }
        file.edited_up_to = file.analysis.replace_text(text);
        file.version = change.text_document.version;
        file.due = Some((Instant::now() + FIRST_PATIENCE, FIRST_PATIENCE));
        self.files.push(file);
    }
}

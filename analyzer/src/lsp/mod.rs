//! The language server's life: messages in, and a check whenever none is waiting.
//!
//! One thread does both, so an answer is never about an older text than the client has sent, and a
//! burst of keystrokes costs one check.

mod actions;
mod buffer;
mod diagnostics;
mod hover;
mod projects;
mod protocol;
mod server;
mod uri;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::json;
use server::Server;
use std::io::{self, ErrorKind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

enum Phase {
    Starting,
    Serving(Box<Server>),
    ShutDown,
}

/// Serves on standard input and output. Returns whether the client shut it down before it left.
pub(crate) fn serve() -> io::Result<bool> {
    let incoming = read_in_background();
    let (mut phase, mut out) = (Phase::Starting, io::stdout().lock());
    loop {
        let message = if let Phase::Serving(server) = &mut phase
            && let Some(wait) = server.time_to_next_check()
        {
            match incoming.recv_timeout(wait) {
                Err(RecvTimeoutError::Timeout) => {
                    server.check_next();
                    server.outgoing.drain(..).try_for_each(|it| it.write(&mut out))?;
                    continue;
                }
                waiting => waiting.ok(),
            }
        } else {
            incoming.recv().ok()
        };
        match message {
            Some(Ok(Message::Request(request))) => {
                Message::from(phase.answer(request)).write(&mut out)?;
            }
            Some(Ok(Message::Notification(it))) if it.method != "exit" => {
                if let Phase::Serving(server) = &mut phase {
                    server.take_note(it);
                }
            }
            Some(Ok(Message::Response(_))) => {}
            Some(Err(error)) => log(&format!("a message was ignored: {error}")).write(&mut out)?,
            Some(Ok(Message::Notification(_))) | None => break,
        }
        if let Phase::Serving(server) = &mut phase {
            server.outgoing.drain(..).try_for_each(|it| it.write(&mut out))?;
        }
    }
    Ok(matches!(phase, Phase::ShutDown))
}

/// Unlike `Connection::stdio`, this outlives a malformed message, and reads ahead of a check.
fn read_in_background() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| Message::read(&mut input).transpose());
        let is_fatal = |error: &io::Error| error.kind() != ErrorKind::InvalidData;
        messages
            .take_while(|it| !it.as_ref().is_err_and(is_fatal))
            .all(|it| sender.send(it).is_ok())
    });
    receiver
}

impl Phase {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match (&mut *self, &*method) {
            (Self::Starting, "initialize") => {
                *self = Self::Serving(Box::new(Server::new(&params)));
                Ok(protocol::capabilities())
            }
            (Self::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "initialize first".into()))
            }
            (Self::Serving(_), "initialize") | (Self::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (Self::Serving(_), "shutdown") => {
                *self = Self::ShutDown;
                Ok(json!(null))
            }
            (Self::Serving(server), _) => server.answer(&method, params),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }
}

fn log(message: &str) -> Message {
    const WARNING: u8 = 2;
    let params = json!({ "type": WARNING, "message": message });
    Notification::new("window/logMessage".into(), params).into()
}

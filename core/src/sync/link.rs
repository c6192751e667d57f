//! Sync over any reliable stream of bytes, such as Bluetooth: the same TLS and the same messages as over HTTPS,
//! each after its length.

use std::io::{ErrorKind, Read, Write};
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use rustls::pki_types::ServerName;
use rustls::{ClientConnection, Connection, ServerConnection};

use super::session::Session;
use super::tls::{self, Counterpart, Objection};
use super::wire::LARGEST_MESSAGE;
use super::{Peer, Responder, SyncOptions, SyncReport, encode_failure};
use crate::{Device, Error, Result};

enum Side {
    Calling {
        options: SyncOptions,
        session: Option<Box<Session>>,
        asked: Instant,
        counterpart: Arc<Mutex<Counterpart>>,
    },
    Answering(Arc<Responder>),
}

/// One contact between two devices, of which one calls and the other answers. Data moves both ways. The app passes
/// whatever arrives to [`Self::step`] and sends whatever that returns, starting with a step on nothing.
pub struct Link {
    device: Arc<Device>,
    side: Side,
    tls: Connection,
    peer: Option<Peer>,
    inbox: Vec<u8>,
    opened: Instant,
    finished: bool,
}

impl Link {
    pub fn call(device: Arc<Device>, options: &SyncOptions) -> Result<Self> {
        options.check()?;
        let counterpart = Arc::<Mutex<Counterpart>>::default();
        let config = Arc::new(tls::client_config(&device.identity, counterpart.clone())?);
        let tls = ClientConnection::new(config, ServerName::try_from("aqala").map_err(Error::internal)?);
        let side = Side::Calling { options: options.clone(), session: None, asked: Instant::now(), counterpart };
        Ok(Self::new(device, side, tls.map_err(Error::internal)?.into()))
    }

    pub fn answer(responder: Arc<Responder>) -> Result<Self> {
        let tls = ServerConnection::new(responder.tls_config()?).map_err(Error::internal)?;
        Ok(Self::new(responder.device().clone(), Side::Answering(responder), tls.into()))
    }

    fn new(device: Arc<Device>, side: Side, mut tls: Connection) -> Self {
        tls.set_buffer_limit(None);
        Self { device, side, tls, peer: None, inbox: Vec::new(), opened: Instant::now(), finished: false }
    }

    /// Takes bytes in pieces of any size. After an error the link is finished; what it had moved is kept.
    pub fn step(&mut self, incoming: &[u8]) -> Result<Vec<u8>> {
        let mut outgoing = Vec::new();
        if !self.finished {
            self.receive(incoming).inspect_err(|_| self.finished = true)?;
        }
        while self.tls.wants_write() {
            self.tls.write_tls(&mut outgoing).map_err(Error::internal)?;
        }
        Ok(outgoing)
    }

    /// Send what the last step returned, and then close the stream.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    pub fn peer(&self) -> Option<&Peer> {
        self.peer.as_ref()
    }

    /// What has moved so far. Only the calling side counts.
    pub fn report(&self) -> Option<SyncReport> {
        if let Side::Calling { session: Some(session), .. } = &self.side { Some(session.report.clone()) } else { None }
    }

    fn receive(&mut self, mut incoming: &[u8]) -> Result<()> {
        while !incoming.is_empty() && !self.finished {
            self.tls.read_tls(&mut incoming).map_err(|error| Error::network(format!("the link broke: {error}")))?;
            self.tls.process_new_packets().map_err(|error| self.explain(&error))?;
            let closed = match self.tls.reader().read_to_end(&mut self.inbox) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => false,
                ended => ended.map(|_| true).map_err(Error::network)?,
            };
            if self.peer.is_none() && !self.tls.is_handshaking() {
                self.peer = Some(tls::peer_of(&self.device.identity.incident, &self.tls)?);
                self.reply_to(None)?;
            }
            while let Some(message) = self.next_message()? {
                self.reply_to(Some(&message))?;
            }
            self.finished |= closed;
        }
        Ok(())
    }

    fn next_message(&mut self) -> Result<Option<Vec<u8>>> {
        let Some((length, rest)) = self.inbox.split_first_chunk() else { return Ok(None) };
        let length = u32::from_be_bytes(*length) as usize;
        if length > LARGEST_MESSAGE {
            return Err(Error::invalid(format!("the message is over {LARGEST_MESSAGE} bytes")));
        }
        Ok((rest.len() >= length).then(|| self.inbox.drain(..4 + length).skip(4).collect()))
    }

    /// With no message, the handshake has just ended.
    fn reply_to(&mut self, message: Option<&[u8]>) -> Result<()> {
        let peer = self.peer.as_ref().ok_or_else(|| Error::internal("a message came before the handshake"))?;
        let reply = match (&mut self.side, message) {
            (Side::Answering(_), None) => return Ok(()),
            (Side::Answering(responder), Some(ask)) => {
                Some(responder.answer(peer, None, ask).unwrap_or_else(|error| encode_failure(&error)))
            }
            (Side::Calling { options, session, asked, .. }, message) => {
                let session = match session {
                    Some(session) => session,
                    none => none.insert(Box::new(Session::new(&self.device, peer.clone(), options)?)),
                };
                message.map_or(Ok(()), |answer| session.hear(&self.device, answer, asked.elapsed()))?;
                let late = options
                    .seconds
                    .is_some_and(|seconds| self.opened.elapsed().as_secs() >= seconds.unsigned_abs().into());
                let ask = if late { None } else { session.ask(&self.device)? };
                *asked = Instant::now();
                ask
            }
        };
        let Some(reply) = reply else {
            self.tls.send_close_notify();
            self.finished = true;
            return Ok(());
        };
        self.tls
            .writer()
            .write_all(&[&(reply.len() as u32).to_be_bytes(), reply.as_slice()].concat())
            .map_err(Error::internal)
    }

    fn explain(&self, error: &rustls::Error) -> Error {
        if let Side::Calling { counterpart, .. } = &self.side
            && let Some(Objection::Stranger(objection)) = counterpart.lock().objection.take()
        {
            return objection;
        }
        match error {
            rustls::Error::InvalidCertificate(_) => {
                Error::not_allowed("the other side is not a device of this incident")
            }
            _ => Error::network(format!("the link broke: {error}")),
        }
    }
}

//! A saved call's file: a line of JSON about the call, and then its request's bytes as they came.
//!
//! No header of the request is in it, and so no token.

use std::io::{self, Read};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use bytes::Bytes;
use flate2::read::GzDecoder;
use serde::{Deserialize, Serialize};

use crate::api::{from_binary_as, from_json, quoted, v1};
use crate::service::rpcs::{RPCS, Rpc};
use crate::settings::MOST_MESSAGE_BYTES;

const MOST_HEAD_BYTES: u64 = 4 << 10;

pub struct SavedCall {
    pub(in crate::service) head: Head,
    pub(super) body: Bytes,
}

#[derive(Serialize, Deserialize)]
pub struct Head {
    pub release: String,
    pub time: String,
    /// The gRPC method or the JSON route, which tells how the request is encoded.
    pub call: String,
    pub why: Why,
    pub code: String,
    #[serde(with = "humantime_serde")]
    pub took: Duration,
    #[serde(with = "humantime_serde")]
    pub timeout: Option<Duration>,
    pub bytes: usize,
    /// Of the plan that it got.
    pub replay_token: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Why {
    Failed,
    /// The call had an answer, but an error was logged on the way.
    Bug,
    Late,
    Slow,
}

impl Why {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl SavedCall {
    /// Gives `request` the token of the plan that the call got, and takes the call's deadline off.
    pub fn for_same_plan(&mut self, request: &[u8]) -> Result<Bytes> {
        let token = self.head.replay_token.clone().context("the call got no plan")?;
        let mut request: v1::PackOrderRequest = from_json(request)?;
        (request.options.get_or_insert_default().replay_token, self.head.timeout) = (token, None);
        Ok(serde_json::to_vec(&request)?.into())
    }

    pub(super) fn parts(&self) -> io::Result<(Vec<u8>, &[u8])> {
        let mut head = serde_json::to_vec(&self.head)?;
        head.push(b'\n');
        Ok((head, &self.body))
    }

    pub fn read(file: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        file.take(MOST_HEAD_BYTES + MOST_MESSAGE_BYTES as u64).read_to_end(&mut bytes)?;
        let line = bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let (head, start) = (serde_json::from_slice::<Head>(line).ok(), line.len());
        let head = head.context("this is no call that a server saved in its capture.folder")?;
        let body = Bytes::from(bytes).slice(start..);
        ensure!(
            body.len() == head.bytes,
            "its request has {} bytes, and should have {}",
            body.len(),
            head.bytes
        );
        Ok(Self { head, body })
    }

    /// What happened then, in a sentence.
    pub fn story(&self) -> String {
        let Head { release, time, call, why, code, took, .. } = &self.head;
        let (why, ms) = (why.name(), took.as_millis());
        format!("Release {release} saved this at {time} ({why}): {call} ended with {code} after {ms} ms.")
    }

    pub(in crate::service) fn rpc(&self) -> Result<&'static Rpc> {
        let call = self.head.call.as_str();
        let rpc = RPCS.iter().find(|rpc| rpc.json_path == call || rpc.grpc_path[1..] == *call);
        rpc.with_context(|| format!("this release has no call {}", quoted(call)))
    }

    /// In proto3 JSON, however it came.
    pub fn request(&self) -> Result<Bytes> {
        let rpc = self.rpc()?;
        if rpc.json_path == self.head.call {
            return Ok(self.body.clone());
        }
        // gRPC puts a flag for gzip and a length before the message.
        let mut unzipped = Vec::new();
        let message = match self.body.split_first_chunk::<5>() {
            Some(([0, ..], message)) => message,
            Some(([1, ..], zipped)) => {
                GzDecoder::new(zipped).take(MOST_MESSAGE_BYTES as u64).read_to_end(&mut unzipped)?;
                &unzipped
            }
            _ => bail!("its request is no gRPC message"),
        };
        Ok(serde_json::to_vec(&from_binary_as(rpc.method.input(), message)?)?.into())
    }
}

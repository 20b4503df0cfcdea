//! A search's trace as a short word.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use prost::Message;

use super::v1;
use crate::model::{Plan, StopReason, Trace};

/// No search has half as many readings as fit in this.
const MOST_BYTES: usize = 4096;

#[derive(Message)]
struct Token {
    /// Of the release and the request.
    #[prost(fixed32, required, tag = 1)]
    checksum: u32,
    #[prost(uint64, tag = 2)]
    changes: u64,
    #[prost(uint32, tag = 3)]
    effort: u32,
    #[prost(enumeration = "v1::StopReason", tag = 4)]
    stop_reason: i32,
    /// Of each reading: the ticks since the last one, and then its parts.
    #[prost(uint32, repeated, tag = 5)]
    readings: Vec<u32>,
}

fn release() -> u32 {
    env!("CARGO_PKG_VERSION").bytes().fold(0, |sum: u32, byte| sum.rotate_left(5) ^ u32::from(byte))
}

pub fn of(plan: &Plan) -> String {
    let Some(trace) = &plan.trace else { return String::new() };
    let mut last = 0;
    let readings =
        trace.readings.iter().flat_map(|&(tick, parts)| [tick - std::mem::replace(&mut last, tick), parts]);
    let token = Token {
        checksum: trace.checksum ^ release(),
        changes: trace.changes,
        effort: trace.effort,
        stop_reason: trace.stop_reason.map_or(v1::StopReason::Unspecified, v1::StopReason::of).into(),
        readings: readings.map(super::to_wire::count).collect(),
    };
    BASE64_URL_SAFE_NO_PAD.encode(token.encode_to_vec())
}

pub fn read(text: &str) -> Option<Trace> {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(Some(text).filter(|text| text.len() <= MOST_BYTES)?).ok()?;
    let (token, mut tick) = (Token::decode(&bytes[..]).ok()?, 0);
    let (readings, []) = token.readings.as_chunks() else { return None };
    let readings = readings.iter().map(|&[ticks, parts]| {
        tick += u64::from(ticks);
        (tick, parts.into())
    });
    Some(Trace {
        checksum: token.checksum ^ release(),
        changes: token.changes,
        effort: token.effort,
        readings: Arc::new(readings.collect()),
        stop_reason: StopReason::ALL
            .into_iter()
            .find(|&reason| v1::StopReason::of(reason) == token.stop_reason()),
    })
}

//! The dispatcher's app: one page that holds no data, and works through the JSON routes.

mod page;

use anyhow::Result;
use axum::Router;
use axum::response::Response;
use axum::routing::get;
use bytes::Bytes;
use http::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use http::{HeaderValue, StatusCode};

use crate::settings::App;

pub const APP: &str = "/app";

pub fn router(settings: &App) -> Result<Router> {
    if !settings.enabled {
        return Ok(Router::new());
    }
    let page::Page { html, policy } = page::Page::new(&settings.frame_origins)?;
    let headers = [
        (CONTENT_TYPE, HeaderValue::from_static("text/html; charset=utf-8")),
        (CONTENT_SECURITY_POLICY, policy.parse()?),
        (CACHE_CONTROL, HeaderValue::from_static("no-cache")),
        (REFERRER_POLICY, HeaderValue::from_static("no-referrer")),
        (X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
    ];
    let html = Bytes::from(html);
    Ok(Router::new().route(APP, get(async move || (headers, html))))
}

/// A browser sends no token of its own, so its refusal carries the page, which then asks for one.
pub fn asking_for_token(refusal: Response, page: Response) -> Response {
    if page.status() != StatusCode::OK {
        return refusal;
    }
    let ((mut head, _), (page, html)) = (refusal.into_parts(), page.into_parts());
    head.headers.extend(page.headers);
    Response::from_parts(head, html)
}

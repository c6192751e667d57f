//! The web address, which takes text messages from gateways and from whoever holds the console's token.

mod signatures;

use std::sync::Arc;
use std::time::Duration;

use aqala_core::sync::{TextMessage, TextTaken};
use aqala_core::{Device, Error, Result};
use axum::Router;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use clap::Args;
use serde_json::{Value, json};
use subtle::ConstantTimeEq;

const LARGEST_BODY: usize = 64 * 1024;
const BODY_TIMEOUT: Duration = Duration::from_secs(30);

/// A gateway with no secret is refused.
#[derive(Args)]
pub struct Gateways {
    /// The web address as Twilio is told it, if a tunnel or proxy stands in front; its signatures cover the URL
    #[arg(long, value_name = "URL", requires = "web")]
    public_url: Option<String>,
    /// Enables /sms/twilio
    #[arg(long, env = "AQALA_TWILIO_AUTH_TOKEN", value_name = "TOKEN", hide_env_values = true)]
    twilio_auth_token: Option<String>,
    /// Enables /sms/gateway, for android-sms-gateway
    #[arg(long, env = "AQALA_SMS_GATEWAY_KEY", value_name = "KEY", hide_env_values = true)]
    sms_gateway_key: Option<String>,
}

struct Web {
    device: Arc<Device>,
    gateways: Gateways,
    url: String,
}

/// Serves on the current runtime, and returns the address.
pub fn start(device: Arc<Device>, listen: &str, gateways: Gateways) -> Result<String> {
    let listener = tokio::net::TcpListener::from_std(aqala_relay::bind(listen)?).map_err(Error::network)?;
    let url = format!("http://{}", aqala_relay::reachable(listener.local_addr().map_err(Error::network)?));
    let routes = Router::new()
        .route("/sms/twilio", post(twilio))
        .route("/sms/gateway", post(gateway))
        .route("/sms", post(pasted));
    tokio::spawn(
        axum::serve(listener, routes.with_state(Arc::new(Web { device, gateways, url: url.clone() }))).into_future(),
    );
    Ok(url)
}

struct Refusal(Error);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl IntoResponse for Refusal {
    /// Gateways deliver again after a 5xx, which is what a full disk needs.
    fn into_response(self) -> Response {
        let status = match self.0 {
            Error::Invalid { .. } => StatusCode::BAD_REQUEST,
            Error::NotAllowed { .. } => StatusCode::FORBIDDEN,
            _ => StatusCode::SERVICE_UNAVAILABLE,
        };
        (status, self.0.to_string()).into_response()
    }
}

async fn twilio(State(web): State<Arc<Web>>, request: Request) -> Result<Response, Refusal> {
    let (head, body) = read(request).await?;
    let base = web.gateways.public_url.as_ref().unwrap_or(&web.url).trim_end_matches('/');
    let url = format!("{base}{}", head.uri.path_and_query().map_or("", |path| path.as_str()));
    let form: Vec<(String, String)> = form_urlencoded::parse(&body).into_owned().collect();
    signatures::check_twilio(secret(&web.gateways.twilio_auth_token)?, &url, &form, text(&head, "x-twilio-signature"))?;
    let field = |name: &str| form.iter().find(|(key, _)| key == name).map(|(_, value)| value.clone());
    web.take(field("Body"), field("From"), field("MessageSid").map(|id| format!("twilio {id}"))).await?;
    // An empty instruction, so that Twilio sends no reply.
    Ok(([(header::CONTENT_TYPE, "text/xml")], "<Response/>").into_response())
}

async fn gateway(State(web): State<Arc<Web>>, request: Request) -> Result<Response, Refusal> {
    let (head, body) = read(request).await?;
    let key = secret(&web.gateways.sms_gateway_key)?;
    signatures::check_gateway(key, &body, text(&head, "x-timestamp"), text(&head, "x-signature"))?;
    let event = parse(&body)?;
    if event["event"] != "sms:received" {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let field = |name: &str| event["payload"][name].as_str().map(str::to_owned);
    // Its message id comes from the content alone, so the whole payload, with its sender and time, is the identity.
    let id = format!("gateway {}", event["payload"]);
    Ok(answer(&web.take(field("message"), field("sender").or_else(|| field("phoneNumber")), Some(id)).await?))
}

async fn pasted(State(web): State<Arc<Web>>, request: Request) -> Result<Response, Refusal> {
    let (head, body) = read(request).await?;
    let expected = format!("Bearer {}", web.device.console_token());
    if !bool::from(text(&head, "authorization").as_bytes().ct_eq(expected.as_bytes())) {
        return Ok((StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Bearer")], "the console's token is needed")
            .into_response());
    }
    let message = parse(&body)?;
    let field = |name: &str| message[name].as_str().map(str::to_owned);
    Ok(answer(&web.take(field("text"), field("from"), None).await?))
}

impl Web {
    async fn take(&self, text: Option<String>, sender: Option<String>, id: Option<String>) -> Result<TextTaken> {
        let (device, mut message) = (self.device.clone(), TextMessage::default());
        (message.text, message.sender, message.id) = (text.unwrap_or_default(), sender, id);
        tokio::task::spawn_blocking(move || device.take_text(&message)).await.map_err(Error::internal)?
    }
}

async fn read(request: Request) -> Result<(Parts, axum::body::Bytes)> {
    let (head, body) = request.into_parts();
    let body =
        tokio::time::timeout(BODY_TIMEOUT, axum::body::to_bytes(body, LARGEST_BODY)).await.ok().and_then(Result::ok);
    Ok((head, body.ok_or_else(|| Error::invalid(format!("the body is cut short, or is over {LARGEST_BODY} bytes")))?))
}

fn text<'a>(head: &'a Parts, header: &str) -> &'a str {
    head.headers.get(header).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

fn secret(given: &Option<String>) -> Result<&str> {
    given
        .as_deref()
        .filter(|secret| !secret.is_empty())
        .ok_or_else(|| Error::not_allowed("this gateway has no secret set on the relay"))
}

fn parse(body: &[u8]) -> Result<Value> {
    serde_json::from_slice(body).map_err(|error| Error::invalid(format!("the body is not JSON: {error}")))
}

fn answer(taken: &TextTaken) -> Response {
    let body = json!({"id": taken.request.id, "coded": taken.coded, "new": taken.new});
    ([(header::CONTENT_TYPE, "application/json")], body.to_string()).into_response()
}

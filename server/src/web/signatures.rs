//! How the SMS gateways sign their webhooks.

use aqala_core::{Error, Result};
use data_encoding::{BASE64, HEXLOWER_PERMISSIVE};
use ring::hmac;

/// HMAC-SHA1 of the URL and then each name and value, sorted by name.
pub fn check_twilio(auth_token: &str, url: &str, form: &[(String, String)], signature: &str) -> Result<()> {
    let mut sorted = form.to_vec();
    sorted.sort();
    let signed = sorted.iter().fold(url.to_owned(), |signed, (name, value)| signed + name + value);
    let key = hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, auth_token.as_bytes());
    hmac::verify(&key, signed.as_bytes(), &BASE64.decode(signature.as_bytes()).unwrap_or_default()).map_err(|_| {
        Error::not_allowed(format!("the signature does not hold for {url}: check the auth token and the public URL"))
    })
}

/// HMAC-SHA256 of the body and then the timestamp. Its age is not checked: the gateway is a phone with a clock of
/// its own, and a repeated message changes nothing.
pub fn check_gateway(key: &str, body: &[u8], timestamp: &str, signature: &str) -> Result<()> {
    let key = hmac::Key::new(hmac::HMAC_SHA256, key.as_bytes());
    let signature = HEXLOWER_PERMISSIVE.decode(signature.trim().as_bytes()).unwrap_or_default();
    hmac::verify(&key, &[body, timestamp.as_bytes()].concat(), &signature)
        .map_err(|_| Error::not_allowed("the signature does not hold: check the signing key"))
}

//! Running the relay.

use std::sync::Arc;

use aqala_core::{Error, Result};
use aqala_relay::Relay;
use clap::Args;
use serde_json::json;

use super::Context;
use crate::web::{self, Gateways};

#[derive(Args)]
pub struct Serve {
    /// For devices to sync with; port 0 picks a free one
    #[arg(long, value_name = "HOST:PORT")]
    listen: String,
    /// For SMS gateways, in plain HTTP
    #[arg(long, value_name = "HOST:PORT")]
    web: Option<String>,
    /// Do not announce the relay by mDNS; on loopback it never is
    #[arg(long)]
    no_announce: bool,
    #[command(flatten)]
    gateways: Gateways,
}

impl Serve {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = Arc::new(context.device()?);
        let mut relay = Relay::start(device.clone(), &self.listen)?;
        if !self.no_announce
            && !relay.address().ip().is_loopback()
            && let Err(error) = relay.announce(&device)
        {
            eprintln!("aqala: {error}; devices can still be given the address");
        }
        let token = device.console_token();
        let runtime = tokio::runtime::Runtime::new().map_err(Error::internal)?;
        let _entered = runtime.enter();
        let web_url = self.web.map(|listen| web::start(device, &listen, self.gateways)).transpose()?;
        context.out.show(&json!({"sync_url": relay.url(), "web_url": web_url, "console_token": token}), || {
            let web = web_url.as_ref().map(|url| format!(", web at {url} with token {token}")).unwrap_or_default();
            format!("Serving sync at {}{web}", relay.url())
        })?;
        runtime.block_on(tokio::signal::ctrl_c()).map_err(Error::internal)
    }
}

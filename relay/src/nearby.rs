//! Finding devices that serve on the local network, by mDNS. What they say is only a hint: the handshake decides.

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use aqala_core::{Device, Error, Result, Role};
use mdns_sd::{ServiceDaemon, ServiceEvent, ServiceInfo};

const SERVICE: &str = "_aqala._tcp.local.";

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nearby {
    pub url: String,
    pub role: Role,
}

pub(crate) struct Announcement(ServiceDaemon);

impl Announcement {
    pub fn new(device: &Device, address: SocketAddr) -> Result<Self> {
        let name = format!("aqala-{}-{}", device.id().short(), address.port());
        let properties = [("incident", device.incident()), ("role", device.role().to_string())];
        let everywhere = address.ip().is_unspecified();
        let ip = if everywhere { String::new() } else { address.ip().to_string() };
        let service = ServiceInfo::new(SERVICE, &name, &format!("{name}.local."), ip, address.port(), &properties[..]);
        let service = service.map(|service| if everywhere { service.enable_addr_auto() } else { service });
        let announcement = Self(ServiceDaemon::new().map_err(unavailable)?);
        announcement.0.register(service.map_err(unavailable)?).map_err(unavailable)?;
        Ok(announcement)
    }
}

impl Drop for Announcement {
    fn drop(&mut self) {
        // It can only fail by having stopped already.
        let _ = self.0.shutdown();
    }
}

/// Listens for `wait`, and returns those of this device's incident, highest role first.
pub fn find_nearby(device: &Device, wait: Duration) -> Result<Vec<Nearby>> {
    let listener = Announcement(ServiceDaemon::new().map_err(unavailable)?);
    let (events, deadline) = (listener.0.browse(SERVICE).map_err(unavailable)?, Instant::now() + wait);
    let mut found = Vec::new();
    while let Ok(event) = events.recv_deadline(deadline) {
        if let ServiceEvent::ServiceResolved(service) = event
            && service.get_property_val_str("incident") == Some(&device.incident())
            && let Some(role) = service.get_property_val_str("role").and_then(|role| role.parse().ok())
        {
            let urls = service.get_addresses_v4().into_iter().map(|ip| format!("https://{ip}:{}", service.port));
            found.extend(urls.map(|url| Nearby { url, role }));
        }
    }
    found.sort_by(|first, second| (second.role, &first.url).cmp(&(first.role, &second.url)));
    found.dedup();
    Ok(found)
}

fn unavailable(error: mdns_sd::Error) -> Error {
    Error::network(format!("mDNS is not available: {error}"))
}

//! Token buckets, so that no device, address or invitation can take a relay from the others.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::Peer;
use crate::{DeviceId, Error, InvitationId, Result, Role};

const MB: f64 = 1e6;
/// With more buckets than this, those that have filled up again are forgotten.
const MOST_BUCKETS: usize = 200_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Payer {
    Device(DeviceId),
    Address(IpAddr),
    Invitation(InvitationId),
}

/// In bytes.
#[derive(Debug, Clone, Copy)]
struct Allowance {
    burst: f64,
    per_second: f64,
}

/// Anyone can make new devices from the victims' invitation, so its address and the invitation pay too. One address
/// refills more slowly than the invitation, and so cannot drain it.
fn payers(caller: &Peer, address: Option<IpAddr>) -> Vec<(Payer, Allowance)> {
    let device = Some(Payer::Device(caller.id()));
    let invitation = caller.0.invitation().map(Payer::Invitation);
    let payers = match caller.role() {
        Role::Victim => {
            vec![
                (device, 2.0, 0.002),
                (address.map(network_of).map(Payer::Address), 64.0, 0.2),
                (invitation, 512.0, 0.5),
            ]
        }
        Role::Reporter | Role::Rescuer => vec![(device, 1_000.0, 1.0), (invitation, 10_000.0, 10.0)],
        Role::Coordinator => Vec::new(),
    };
    let allowance = |burst: f64, per_second: f64| Allowance { burst: burst * MB, per_second: per_second * MB };
    payers.into_iter().filter_map(|(payer, burst, rate)| Some((payer?, allowance(burst, rate)))).collect()
}

/// One IPv6 subscriber has a whole /64.
fn network_of(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => IpAddr::V6((address.to_bits() >> 64 << 64).into()),
        address => address,
    }
}

/// For each payer, when its bucket will be full again.
#[derive(Default)]
pub(super) struct Throttle(Mutex<HashMap<Payer, Instant>>);

impl Throttle {
    pub fn check(&self, caller: &Peer, address: Option<IpAddr>, now: Instant) -> Result<()> {
        let buckets = self.0.lock();
        let overdrawn = payers(caller, address).into_iter().filter_map(|(payer, allowance)| {
            let owed = buckets.get(&payer)?.saturating_duration_since(now).as_secs_f64();
            Some(owed - allowance.burst / allowance.per_second)
        });
        match overdrawn.fold(0.0, f64::max).ceil() {
            0.0 => Ok(()),
            seconds => {
                Err(Error::network(format!("too much is being sent; nothing is lost, try again in {seconds} s")))
            }
        }
    }

    pub fn charge(&self, caller: &Peer, address: Option<IpAddr>, bytes: usize, now: Instant) {
        let mut buckets = self.0.lock();
        if buckets.len() >= MOST_BUCKETS && buckets.len().is_multiple_of(1_000) {
            buckets.retain(|_, full_at| *full_at > now);
        }
        for (payer, allowance) in payers(caller, address) {
            let full_at = buckets.entry(payer).or_insert(now);
            *full_at = now.max(*full_at) + Duration::from_secs_f64(bytes as f64 / allowance.per_second);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::identity::Identity;

    #[test]
    fn a_flood_stops_its_device_then_its_address_then_its_invitation_and_never_the_rescuers() {
        let founder = Identity::found().unwrap();
        let [poster, staff] = [Role::Victim, Role::Rescuer].map(|role| founder.invite(role, "", "").unwrap());
        let device = |link| Peer(Identity::join(link).unwrap().credential);
        let address = |host| Some(IpAddr::from([192, 0, 2, host]));
        let (throttle, now) = (Throttle::default(), Instant::now());
        let allowed = |caller: &Peer, host| throttle.check(caller, address(host), now).is_ok();
        let flood = |host| throttle.charge(&device(&poster), address(host), 2_000_000, now);

        let flooder = device(&poster);
        throttle.charge(&flooder, address(1), 2_100_000, now);
        assert!(!allowed(&flooder, 2) && allowed(&device(&poster), 1));
        assert!(throttle.check(&flooder, address(2), now + Duration::from_secs(51)).is_ok());

        (0..32).for_each(|_| flood(1));
        assert!(!allowed(&device(&poster), 1) && allowed(&device(&poster), 2));

        (10..250).for_each(flood);
        assert!(!allowed(&device(&poster), 2) && allowed(&device(&staff), 1));
    }
}

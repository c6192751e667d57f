//! Identifiers: 128-bit hashes, written as 32 hexadecimal digits.

use std::fmt;
use std::str::FromStr;

use data_encoding::HEXLOWER_PERMISSIVE as HEX;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, Result};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $what:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub [u8; 16]);

        impl $name {
            /// The first eight digits, for people to read and type.
            pub fn short(&self) -> String {
                HEX.encode(&self.0[..4])
            }
        }

        impl TryFrom<&[u8]> for $name {
            type Error = Error;

            fn try_from(bytes: &[u8]) -> Result<Self> {
                let wrong = || Error::invalid(concat!($what, " id has the wrong length"));
                bytes.try_into().map(Self).map_err(|_| wrong())
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let wrong = || Error::invalid(concat!($what, " id is 32 hexadecimal digits"));
                let bytes = HEX.decode(text.trim().as_bytes()).map_err(|_| wrong())?;
                bytes.try_into().map(Self).map_err(|_| wrong())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(&HEX.encode(&self.0))
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(&self.short())
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                if out.is_human_readable() { out.collect_str(self) } else { self.0.serialize(out) }
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                if input.is_human_readable() {
                    String::deserialize(input)?.parse().map_err(serde::de::Error::custom)
                } else {
                    Deserialize::deserialize(input).map(Self)
                }
            }
        }

        #[cfg(feature = "uniffi")]
        uniffi::custom_type!($name, String, {
            lower: |id| id.to_string(),
            try_lift: |text| Ok(text.parse()?),
        });
    };
}

id!(
    /// A request, field report, member or other document. It derives from its creator's id, so
    /// nobody can take another's.
    CaseId,
    "a case"
);
id!(
    /// A device in one role in one incident: the hash of its credential.
    DeviceId,
    "a device"
);
id!(
    /// A text, photo or map that a case refers to: a salted hash of its content.
    BlobId,
    "a photo or text"
);
id!(
    /// An invitation link. Every device that joined with it carries this id in its credential.
    InvitationId,
    "an invitation"
);
id!(
    /// A signed change: the hash of what was signed.
    ChangeId,
    "a change"
);

/// Hashes for different purposes never coincide, and nor do different splits of the same bytes into parts.
pub(crate) fn hash(purpose: &str, parts: &[&[u8]]) -> [u8; 32] {
    let mut hasher = blake3::Hasher::new_derive_key(purpose);
    for part in parts {
        hasher.update(&(part.len() as u64).to_le_bytes()).update(part);
    }
    hasher.finalize().into()
}

pub(crate) fn short_hash<const N: usize>(purpose: &str, parts: &[&[u8]]) -> [u8; N] {
    let whole = hash(purpose, parts);
    std::array::from_fn(|index| whole[index])
}

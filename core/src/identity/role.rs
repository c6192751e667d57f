//! The four roles.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Each role may do and receive all that the ones before it may.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Victim,
    Reporter,
    Rescuer,
    Coordinator,
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Victim, Self::Reporter, Self::Rescuer, Self::Coordinator];

    pub fn name(self) -> &'static str {
        ["victim", "reporter", "rescuer", "coordinator"][self as usize]
    }

    pub(crate) fn from_byte(byte: u8) -> Result<Self> {
        Self::ALL.get(usize::from(byte)).copied().ok_or_else(|| Error::invalid(format!("unknown role number {byte}")))
    }

    /// `action` completes "a victim may not …".
    pub(crate) fn require(self, least: Self, action: &str) -> Result<()> {
        if self >= least {
            Ok(())
        } else {
            Err(Error::not_allowed(format!("a {self} may not {action}: that takes the {least} role")))
        }
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = Self::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(text.trim()));
        known.ok_or_else(|| {
            Error::invalid(format!("unknown role \"{text}\": use victim, reporter, rescuer or coordinator"))
        })
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

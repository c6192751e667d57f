//! One code, and one chain of services.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::error::in_range;
use crate::{Error, Language, Result};

/// Requests and field recognition share codes, so a code always travels with its group.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Group {
    Request,
    Mission,
    Recognition,
    MissionReport,
    Resource,
    Path,
}

impl Group {
    /// The groups in which a field report can be made.
    pub(crate) const REPORTS: [Self; 3] = [Self::Recognition, Self::Resource, Self::Path];

    pub fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Mission => "mission",
            Self::Recognition => "recognition",
            Self::MissionReport => "mission_report",
            Self::Resource => "resource",
            Self::Path => "path",
        }
    }
}

/// What the value that goes with a code measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum), uniffi(name = "ValueUnit"))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Unit {
    /// From 0 to 10.
    Severity,
    /// 1 for yes and 0 for no.
    Flag,
    Count,
    Centimetres,
    Minutes,
    CubicMetres,
}

impl Unit {
    pub(crate) fn check(self, value: i32) -> Result<i32> {
        let (what, most) = match self {
            Self::Severity => ("severity", 10),
            Self::Flag => ("the value", 1),
            Self::Count => ("the count", 10_000_000),
            Self::Centimetres => ("the depth in centimetres", 5_000),
            Self::Minutes => ("the wait in minutes", 10_080),
            Self::CubicMetres => ("the volume in cubic metres", 10_000_000),
        };
        in_range(what, value, 0, most)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Entry {
    pub group: Group,
    pub code: i32,
    /// The name that commands and files use: lower-case letters, digits and `_`.
    pub key: String,
    pub unit: Unit,
    /// SVG path data on a 24 by 24 grid, filled by the even-odd rule. Unlike an SVG file, it cannot carry a script.
    pub icon: String,
    /// By language tag.
    #[serde(serialize_with = "in_key_order")]
    pub labels: HashMap<String, String>,
    /// Other words for it in imported files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub synonyms: Vec<String>,
    /// For requests: how the need is served.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub service: Option<Service>,
    /// No longer offered. Entries are never deleted, since cases refer to them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub retired: bool,
}

fn in_key_order<S: serde::Serializer>(map: &HashMap<String, String>, out: S) -> Result<S::Ok, S::Error> {
    map.iter().collect::<std::collections::BTreeMap<_, _>>().serialize(out)
}

/// What ranking and planning know about meeting one kind of need.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[serde(default)]
#[non_exhaustive]
pub struct Service {
    /// How much it matters beside other needs of the same severity; food is 1.
    pub weight: f64,
    /// The severity from which a life is at risk, if it ever is.
    pub critical_from: Option<i32>,
    /// Time on the spot, until recorded durations say better.
    pub minutes: f64,
    /// The fatigue, on the scale of 0 to 10, that an hour of it adds.
    pub effort: f64,
    /// The resource of which it uses one for each person.
    pub supply: Option<i32>,
}

impl Default for Service {
    fn default() -> Self {
        Self { weight: 1.0, critical_from: None, minutes: 20.0, effort: 1.0, supply: None }
    }
}

impl Entry {
    /// The label in a language, else in English, else the key.
    pub fn label(&self, language: Language) -> &str {
        self.labels.get(language.tag()).or_else(|| self.labels.get("en")).unwrap_or(&self.key)
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_key(&self.key)?;
        let wrong = |what: &str| Err(Error::invalid(format!("codebook entry \"{}\": {what}", self.key)));
        if !(1..=999).contains(&self.code) {
            return wrong("its code must be from 1 to 999");
        }
        let path_data = |symbol: char| symbol.is_ascii_digit() || "MmZzLlHhVvCcSsQqTtAae., -".contains(symbol);
        if self.icon.len() > 4_000 || !self.icon.chars().all(path_data) {
            return wrong("its icon must be SVG path data of at most 4,000 characters");
        }
        if self.labels.is_empty() {
            return wrong("it needs a label");
        }
        if self.group == Group::Request && self.unit != Unit::Severity {
            return wrong("a need's unit is severity");
        }
        let Service { weight, critical_from, minutes, effort, .. } = self.service.unwrap_or_default();
        if !((0.01..=100.0).contains(&weight) && (1.0..=1_440.0).contains(&minutes) && (0.0..=10.0).contains(&effort)) {
            return wrong(
                "its weight must be from 0.01 to 100, its minutes from 1 to 1,440 and its effort from 0 to 10",
            );
        }
        critical_from.map_or(Ok(()), |severity| Unit::Severity.check(severity).map(drop))
    }

    /// A report gives only its code, so codes are unique across the three groups of reports.
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        let both_reports = Group::REPORTS.contains(&self.group) && Group::REPORTS.contains(&other.group);
        let same_group = self.group == other.group;
        (self.code == other.code && (same_group || both_reports)) || (same_group && self.key == other.key)
    }
}

/// Needs that must be met in order when one request has several of them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Chain {
    pub key: String,
    /// Request codes, first to last.
    pub steps: Vec<i32>,
}

impl Chain {
    pub fn new(key: impl Into<String>, steps: Vec<i32>) -> Self {
        Self { key: key.into(), steps }
    }

    pub(super) fn orders(&self, first: i32, then: i32) -> bool {
        self.steps.iter().skip_while(|&&step| step != first).skip(1).any(|&step| step == then)
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_key(&self.key)?;
        if !(2..=16).contains(&self.steps.len()) {
            return Err(Error::invalid(format!("chain \"{}\" must have from 2 to 16 steps", self.key)));
        }
        Ok(())
    }
}

fn check_key(key: &str) -> Result<()> {
    let plain = key.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
    if plain && key.len() <= 32 && key.starts_with(|first: char| first.is_ascii_lowercase()) {
        Ok(())
    } else {
        Err(Error::invalid(format!(
            "codebook key \"{key}\" must start with a letter and have up to 32 lower-case letters, digits and _"
        )))
    }
}

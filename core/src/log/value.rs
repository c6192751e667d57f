//! What a key holds.

use serde::Serialize;
use serde::de::DeserializeOwned;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    /// Also stands for any scalar type that this release does not use.
    Null,
    Flag(bool),
    Number(i64),
    Text(String),
    Bytes(Vec<u8>),
}

impl Value {
    /// Fields that must change together, in postcard's format. Later releases may append fields.
    pub fn packed(fields: &impl Serialize) -> Self {
        Self::Bytes(postcard::to_stdvec(fields).expect("plain data serialises"))
    }

    pub fn unpacked<T: DeserializeOwned>(&self) -> Option<T> {
        postcard::from_bytes(self.bytes()?).ok()
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    pub fn flag(&self) -> Option<bool> {
        if let Self::Flag(flag) = self { Some(*flag) } else { None }
    }

    pub fn number(&self) -> Option<i64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// A signed change can hold any number, so the fold takes only those in range.
    pub fn within(&self, low: i32, high: i32) -> Option<i32> {
        i32::try_from(self.number()?).ok().filter(|number| (low..=high).contains(number))
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

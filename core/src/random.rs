//! Randomness for keys, salts and ids.

#[cfg(any(test, fuzzing))]
thread_local! {
    /// Lets a seeded simulation repeat exactly. It exists in test and fuzzing builds only.
    pub(crate) static SEEDED: std::cell::RefCell<Option<fastrand::Rng>> = const { std::cell::RefCell::new(None) };
}

pub(crate) fn bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    #[cfg(any(test, fuzzing))]
    if SEEDED.with_borrow_mut(|seeded| seeded.as_mut().map(|rng| rng.fill(&mut bytes))).is_some() {
        return bytes;
    }
    getrandom::fill(&mut bytes).expect("the operating system supplies randomness");
    bytes
}

/// Never 0, which stands for "none" on the wire and in the store.
pub(crate) fn tag() -> i64 {
    i64::from_le_bytes(bytes()) | 1
}

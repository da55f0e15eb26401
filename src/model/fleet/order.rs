//! The one sort of the panel. A sort's code is large, so every caller shares one kind of key.

/// Most comparisons end at the number, without following a pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey<'a>(u128, &'a [u8]);

impl<'a> SortKey<'a> {
    pub fn number(number: u64) -> Self {
        Self(number.into(), &[])
    }

    pub fn text(bytes: &'a [u8]) -> Self {
        let mut start = [0; 16];
        start.iter_mut().zip(bytes).for_each(|(place, byte)| *place = *byte);
        Self(u128::from_be_bytes(start), bytes.get(start.len()..).unwrap_or_default())
    }

    /// Breaks ties between numbers.
    pub fn then(self, bytes: &'a [u8]) -> Self {
        Self(self.0, bytes)
    }
}

/// The positions of the keys, in the keys' order. Equal keys keep theirs.
pub fn order_of(keys: &[SortKey]) -> Vec<usize> {
    let mut positions: Vec<_> = (0..keys.len()).collect();
    positions.sort_by_key(|position| keys.get(*position));
    positions
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;

    proptest! {
        #![proptest_config(seeded())]
        #[test]
        fn text_keys_sort_as_their_text_does(mut texts in prop::collection::vec("a{0,20}[ab é]{0,4}", 0..30)) {
            let keys: Vec<_> = texts.iter().map(|text| SortKey::text(text.as_bytes())).collect();
            let by_key: Vec<_> = order_of(&keys).iter().map(|position| texts[*position].clone()).collect();
            texts.sort();
            prop_assert_eq!(by_key, texts);
        }
    }
}

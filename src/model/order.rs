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

/// Stable.
pub fn sorted_by_key<'a, T: Clone>(items: &'a [T], key: impl Fn(&'a T) -> SortKey<'a>) -> Vec<T> {
    let keys: Vec<_> = items.iter().map(key).collect();
    order_of(&keys).iter().filter_map(|position| items.get(*position).cloned()).collect()
}

/// Positions are quicker to move than keys.
fn order_of(keys: &[SortKey]) -> Vec<usize> {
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
            let by_key = sorted_by_key(&texts, |text| SortKey::text(text.as_bytes()));
            texts.sort();
            prop_assert_eq!(by_key, texts);
        }
    }
}

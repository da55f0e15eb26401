//! One sort for every type. Each further use of the standard sort adds about 1 KB to the download.

use std::cmp::Ordering;

pub trait OrderBy<T> {
    /// Items with equal keys keep their order.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> OrderBy<T> for Vec<T> {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let keys: Vec<_> = self.iter().map(key).collect();
        let positions = sorted_positions(keys.len(), &|a, b| keys.get(a).cmp(&keys.get(b)));
        let mut items: Vec<_> = self.drain(..).map(Some).collect();
        self.extend(positions.into_iter().filter_map(|position| items.get_mut(position)?.take()));
    }
}

fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|a, b| compare(*a, *b));
    positions
}

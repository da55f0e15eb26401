//! The fleet's index by name.

use std::collections::HashMap;

use super::name::{Lineage, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub version: Option<u64>,
    /// The client's position in the list.
    pub position: usize,
}

#[derive(Debug, Default)]
pub struct Lineages {
    /// Oldest version first.
    members: HashMap<Lineage, Vec<Member>>,
    tagged_by_stem: HashMap<String, Vec<Lineage>>,
}

impl Lineages {
    pub fn new(names: &[Name]) -> Self {
        let mut members: HashMap<Lineage, Vec<_>> = HashMap::with_capacity(names.len());
        let mut tagged_by_stem: HashMap<_, Vec<_>> = HashMap::new();
        for (position, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let own = members.entry(name.lineage.clone()).or_default();
            if own.is_empty() && name.lineage.tag.is_some() {
                let stem = name.lineage.stem.clone();
                tagged_by_stem.entry(stem).or_default().push(name.lineage.clone());
            }
            own.push(Member { version: name.version, position });
        }
        members.values_mut().for_each(|own| own.sort_unstable());
        Self { members, tagged_by_stem }
    }

    pub fn newest(&self, lineage: &Lineage) -> Option<Member> {
        self.members.get(lineage)?.last().copied()
    }

    /// The clients of this name and of its later versions, oldest version first.
    pub fn named_or_later(&self, name: &Name) -> &[Member] {
        let members = self.members.get(&name.lineage).map_or(&[][..], Vec::as_slice);
        members.split_at(members.partition_point(|member| member.version < name.version)).1
    }

    pub fn named(&self, name: &Name) -> &[Member] {
        let members = self.named_or_later(name);
        members.split_at(members.partition_point(|member| member.version == name.version)).0
    }

    pub fn tagged(&self, stem: &str) -> &[Lineage] {
        self.tagged_by_stem.get(stem).map_or(&[], Vec::as_slice)
    }
}

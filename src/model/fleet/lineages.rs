//! The fleet's index by name.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::name::{Lineage, Name};
use crate::model::client::Client;
use crate::model::order::OrderBy;

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub version: Option<u64>,
    /// The client's position in the list.
    pub position: usize,
    /// The position of the most recently created client, among this member and those after it.
    latest_from_here: usize,
}

#[derive(Debug, Default)]
pub struct Lineages {
    /// Oldest version first.
    members: FxHashMap<Lineage, Vec<Member>>,
    tagged_by_stem: FxHashMap<String, Vec<Lineage>>,
}

impl Lineages {
    pub fn new(names: &[Name], clients: &[Arc<Client>]) -> Self {
        let mut members: FxHashMap<Lineage, Vec<_>> = FxHashMap::default();
        let mut tagged_by_stem: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (position, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let own = members.entry(name.lineage.clone()).or_default();
            if own.is_empty() && name.lineage.tag.is_some() {
                let stem = name.lineage.stem.clone();
                tagged_by_stem.entry(stem).or_default().push(name.lineage.clone());
            }
            own.push(Member { version: name.version, position, latest_from_here: position });
        }
        let created_at =
            |position: &usize| clients.get(*position).and_then(|client| client.created_at);
        for own in members.values_mut() {
            own.order_by(|member| member.version);
            let mut latest = None;
            for member in own.iter_mut().rev() {
                latest =
                    [Some(member.position), latest].into_iter().flatten().max_by_key(created_at);
                member.latest_from_here = latest.unwrap_or(member.position);
            }
        }
        Self { members, tagged_by_stem }
    }

    pub fn newest(&self, lineage: &Lineage) -> Option<Member> {
        self.members.get(lineage)?.last().copied()
    }

    /// The position of the most recently created client with a later version than `version`.
    pub fn latest_after(&self, lineage: &Lineage, version: Option<u64>) -> Option<usize> {
        let members = self.members.get(lineage)?;
        let first_later =
            members.get(members.partition_point(|member| member.version <= version))?;
        Some(first_later.latest_from_here)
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

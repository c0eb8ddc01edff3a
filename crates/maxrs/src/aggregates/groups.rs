//! A map from groups to values that is cheap to clone.
//!
//! The search clones a state for every cell, and then changes few of its groups.

use std::hash::Hash;
use std::panic::UnwindSafe;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// Steers: a clone copies the changes as long as they are at most so many, or one group in so many.
/// Otherwise it copies all the groups, and its own clones share those.
const FEW_CHANGES: usize = 64;
const CHANGED_SHARE: usize = 8;

#[derive(Debug)]
pub(super) struct Groups<K, V> {
    shared: Option<Arc<FxHashMap<K, V>>>,
    changed: FxHashMap<K, V>,
}

/// The shared groups are never changed, so this is as safe as a map of one's own.
impl<K: UnwindSafe, V: UnwindSafe> UnwindSafe for Groups<K, V> {}

impl<K, V> Default for Groups<K, V> {
    fn default() -> Self {
        Self {
            shared: None,
            changed: FxHashMap::default(),
        }
    }
}

impl<K: Hash + Eq + Clone, V: Clone> Clone for Groups<K, V> {
    fn clone(&self) -> Self {
        let shared = self.shared.as_deref();
        if self.changed.len() <= FEW_CHANGES.max(shared.map_or(0, |it| it.len() / CHANGED_SHARE)) {
            return Self {
                shared: self.shared.clone(),
                changed: self.changed.clone(),
            };
        }
        let mut all = shared.unwrap_or(&self.changed).clone();
        let changes = self.changed.iter().filter(|_| shared.is_some());
        all.extend(changes.map(|(group, value)| (group.clone(), value.clone())));
        Self {
            shared: Some(Arc::new(all)),
            changed: FxHashMap::default(),
        }
    }
}

impl<K: Hash + Eq, V: Clone + Default> Groups<K, V> {
    #[inline]
    pub(super) fn get(&self, group: &K) -> Option<&V> {
        let shared = || self.shared.as_ref()?.get(group);
        self.changed.get(group).or_else(shared)
    }

    /// A group's value, which is the default at first.
    #[inline]
    pub(super) fn get_mut(&mut self, group: K) -> &mut V {
        self.changed.entry(group).or_insert_with_key(|group| {
            let shared = self.shared.as_ref().and_then(|all| all.get(group));
            shared.cloned().unwrap_or_default()
        })
    }

    /// Adds a group. Returns whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, group: K) -> bool {
        let is_shared = (self.shared.as_ref()).is_some_and(|all| all.contains_key(&group));
        !is_shared && self.changed.insert(group, V::default()).is_none()
    }
}

//! The distinct values of a column.

use std::collections::HashMap;

/// Texts, numbered in the order of their first appearance.
#[derive(Clone, Default)]
pub(crate) struct Labels {
    pub(crate) texts: Vec<String>,
    numbers: HashMap<String, u32>,
}

impl Labels {
    pub(crate) fn number_of(&mut self, text: &str) -> u32 {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        let number = self.texts.len() as u32;
        self.texts.push(text.into());
        self.numbers.insert(text.into(), number);
        number
    }
}

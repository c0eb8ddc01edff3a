//! The points of each search: all of a file's, or those with one value of a column.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use maxrs_io::Cloud;

pub(crate) type Indices<'a> = Box<dyn Iterator<Item = io::Result<usize>> + 'a>;

pub(crate) struct Group<'a> {
    pub(crate) cloud: &'a Cloud,
    /// Its value's number, unless it has all the points.
    number: Option<usize>,
    /// The indices of its points, if they fit in memory and are not all.
    pub(crate) members: Option<Arc<Vec<usize>>>,
}

impl<'a> Group<'a> {
    /// The groups in the order of their first rows.
    pub(crate) fn all(
        cloud: &'a Cloud,
        is_grouped: bool,
        is_in_memory: bool,
    ) -> io::Result<Vec<Self>> {
        let group = |number: Option<usize>| Self {
            cloud,
            number,
            members: number.filter(|_| is_in_memory).map(|_| Arc::default()),
        };
        if !is_grouped {
            return Ok(vec![group(None)]);
        }
        let mut groups: Vec<_> = (0..cloud.labels(0).len()).map(Some).map(group).collect();
        for (index, number) in cloud
            .label_numbers(0)
            .enumerate()
            .take_while(|_| is_in_memory)
        {
            Arc::make_mut(groups[number?].members.get_or_insert_default()).push(index);
        }
        Ok(groups)
    }

    pub(crate) fn label(&self) -> Option<String> {
        self.number
            .map(|number| self.cloud.labels(0)[number].clone())
    }

    /// How many groups there are from this one on.
    pub(crate) fn count_from_here(&self) -> usize {
        self.number
            .map_or(1, |number| self.cloud.labels(0).len() - number)
    }

    /// Its part of a list with an item for each point.
    pub(crate) fn own<'b, T: Copy>(&self, all: &'b [T]) -> Cow<'b, [T]> {
        self.members.as_ref().map_or(Cow::Borrowed(all), |members| {
            members.iter().map(|&at| all[at]).collect()
        })
    }

    /// The indices of its points, ascending.
    pub(crate) fn indices(&self) -> Indices<'_> {
        match (&self.members, self.number) {
            (Some(members), _) => Box::new(members.iter().copied().map(Ok)),
            (None, None) => Box::new((0..self.cloud.count).map(Ok)),
            (None, Some(own)) => Box::new(self.cloud.label_numbers(0).enumerate().filter_map(
                move |(index, number)| {
                    number
                        .map(|number| (number == own).then_some(index))
                        .transpose()
                },
            )),
        }
    }

    /// Turns ascending indices among its points into indices among all.
    pub(crate) fn among_all<'b>(
        &'b self,
        own: impl Iterator<Item = io::Result<usize>> + 'b,
    ) -> Indices<'b> {
        if let Some(members) = &self.members {
            return Box::new(own.map(|index| Ok(members[index?])));
        } else if self.number.is_none() {
            return Box::new(own);
        }
        let mut all = self.indices();
        let mut next = 0;
        Box::new(own.map(move |index| {
            let index = index?;
            let skipped = index - std::mem::replace(&mut next, index + 1);
            all.nth(skipped)
                .unwrap_or_else(|| Err(io::ErrorKind::UnexpectedEof.into()))
        }))
    }
}

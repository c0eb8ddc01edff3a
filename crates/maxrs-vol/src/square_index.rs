//! The index as its users see it: ids, refusals, and as many bits as the numbers need.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Control, Corners, DoubleDouble, Error, MAX_POINTS, Number, Source, Wide, invalid_option,
    too_few_sites, too_many_points, unknown_id,
};

use crate::answer::IndexAnswer;
use crate::geometry::lattice::InputBits;
use crate::lattice_index::{LatticeIndex, position_in};
use crate::rules::IndexRules;

/// In the widest integers a point takes about 2.7 kB, so this keeps an index below 1.4 GB.
const MAX_WIDE_POINTS: usize = 500_000;

/// Places in the pairs of counts and of ids.
const CLIENTS: usize = 0;
const SITES: usize = 1;

#[derive(Clone, Debug)]
enum AnyLatticeIndex {
    Narrow(Box<LatticeIndex<i128>>),
    Wide(Box<LatticeIndex<Wide>>),
}

macro_rules! in_any_width {
    ($any:expr, $index:ident => $body:expr) => {
        match $any {
            AnyLatticeIndex::Narrow($index) => $body,
            AnyLatticeIndex::Wide($index) => $body,
        }
    };
}

/// Clients and sites that come and go. Arguments must be valid. A failed update changes nothing.
#[derive(Clone, Debug)]
pub struct SquareIndex {
    index: AnyLatticeIndex,
    bits: InputBits,
    max_pieces: usize,
    /// The next ids for a client and for a site.
    next_ids: [usize; 2],
}

fn require_width(bits: InputBits, count: usize) -> Result<(), Error> {
    if count > MAX_WIDE_POINTS && bits.narrow().is_none() {
        let expected = "at most 500,000 if coordinates and sizes span over 114 bits \
                        or weights over 90; round off the tiny ones";
        return Err(invalid_option(
            "number of points in an index",
            count as f64,
            expected,
        ));
    }
    Ok(())
}

impl SquareIndex {
    /// Each client's and each site's id is its place in its source.
    pub fn new(rules: IndexRules, clients: &dyn Source, sites: &dyn Source) -> Result<Self, Error> {
        Self::build(rules, clients, sites, &Control::default())
    }

    /// The best place in a box, from an index that is built for this one query; `None` if `control`
    /// stops that.
    pub fn best_once(
        rules: IndexRules,
        [clients, sites]: [&dyn Source; 2],
        within: Option<Corners>,
        control: &Control,
    ) -> Result<Option<IndexAnswer>, Error> {
        let built = Self::build(rules, clients, sites, control)?;
        let best = (!control.has_stopped())
            .then(|| in_any_width!(&built.index, index => index.best_in(within, control)));
        best.filter(|_| !control.has_stopped()).transpose()
    }

    fn build(
        rules: IndexRules,
        clients: &dyn Source,
        sites: &dyn Source,
        control: &Control,
    ) -> Result<Self, Error> {
        debug_assert!(clients.count() <= MAX_POINTS && sites.count() <= MAX_POINTS);
        let mut bits = InputBits::new(clients.has_integer_weights());
        for client in 0..clients.count() as u32 {
            bits.include(position_in(clients, client), clients.weight(client));
        }
        for site in 0..sites.count() as u32 {
            bits.include(position_in(sites, site), Number::Integer(0));
        }
        if let Some(sides) = rules.window {
            bits.include(sides, Number::Integer(0));
        }
        require_width(bits, clients.count() + sites.count())?;
        let index = parallel::enter(clients.count() >= SHARE_FROM, || match bits.narrow() {
            Some(lattice) => {
                AnyLatticeIndex::Narrow(LatticeIndex::load(rules, lattice, clients, sites, control))
            }
            None => AnyLatticeIndex::Wide(LatticeIndex::load(
                rules,
                bits.wide(),
                clients,
                sites,
                control,
            )),
        });
        let built = Self {
            index,
            bits,
            max_pieces: rules.tuning.max_pieces,
            next_ids: [clients.count(), sites.count()],
        };
        built.require_capacity()?;
        Ok(built)
    }

    /// How many clients and how many sites there are.
    pub fn counts(&self) -> [usize; 2] {
        in_any_width!(&self.index, index => [index.clients.count(), index.sites.count()])
    }

    /// The best place in a box, or anywhere. A window has its own box.
    pub fn best_in(&self, within: Option<Corners>) -> Result<IndexAnswer, Error> {
        in_any_width!(&self.index, index => index.best_in(within, &Control::default()))
    }

    /// Adds a client, and returns its id.
    pub fn insert_client(
        &mut self,
        position: [DoubleDouble; 2],
        weight: Number,
    ) -> Result<usize, Error> {
        self.require_capacity()?;
        let id = self.admit(CLIENTS, position, weight)?;
        in_any_width!(&mut self.index, index => index.insert_client(id, position, weight));
        Ok(id)
    }

    /// Adds a site, and returns its id.
    pub fn insert_site(&mut self, position: [DoubleDouble; 2]) -> Result<usize, Error> {
        let id = self.admit(SITES, position, Number::Integer(0))?;
        in_any_width!(&mut self.index, index => index.insert_site(id, position));
        Ok(id)
    }

    /// Removes a client. An error calls it by the name of `kind`.
    pub fn remove_client(&mut self, kind: &'static str, id: usize) -> Result<(), Error> {
        let Some(slot) = in_any_width!(&self.index, index => index.clients.slot_of(id)) else {
            return Err(unknown_id(kind, id));
        };
        in_any_width!(&mut self.index, index => index.remove_client(slot));
        Ok(())
    }

    /// Removes a site that is not the last.
    pub fn remove_site(&mut self, id: usize) -> Result<(), Error> {
        let Some(slot) = in_any_width!(&self.index, index => index.sites.slot_of(id)) else {
            return Err(unknown_id("site", id));
        };
        if self.counts()[SITES] == 1 {
            return Err(too_few_sites(0, 1));
        }
        self.require_capacity()?;
        in_any_width!(&mut self.index, index => index.remove_site(slot));
        Ok(())
    }

    /// Checks every bound against a count, in quadratic time. Returns the tree's depth.
    // Being inline, it is compiled only by the tests that call it.
    #[inline]
    pub fn check(&self) -> Result<u32, String> {
        in_any_width!(&self.index, index => index.check())
    }

    /// Takes an id for a client or a site, and makes the lattice hold the new numbers.
    fn admit(
        &mut self,
        kind: usize,
        position: [DoubleDouble; 2],
        weight: Number,
    ) -> Result<usize, Error> {
        let id = self.next_ids[kind];
        let counts = self.counts();
        let mut bits = self.bits;
        bits.include(position, weight);
        require_width(bits, counts[CLIENTS] + counts[SITES] + 1)?;
        if id == usize::MAX || counts[kind] >= MAX_POINTS {
            return Err(too_many_points(counts[kind] + 1));
        }
        self.next_ids[kind] = id + 1;
        self.bits = bits;
        if let AnyLatticeIndex::Narrow(index) = &self.index
            && !bits.fits_narrow(index.lattice())
        {
            // The spare bits at least halve each time, so this happens only a few times.
            self.index = match bits.narrow() {
                Some(lattice) => AnyLatticeIndex::Narrow(index.moved_to(lattice)),
                None => AnyLatticeIndex::Wide(index.moved_to(bits.wide())),
            };
        }
        Ok(id)
    }

    fn require_capacity(&self) -> Result<(), Error> {
        if in_any_width!(&self.index, index => index.is_overfull()) {
            let name = "OL-tree's limit on stored pieces";
            let expected = "more for these clients, whose buffers cross too often; \
                            use the VOL-tree";
            return Err(invalid_option(name, self.max_pieces as f64, expected));
        }
        Ok(())
    }
}

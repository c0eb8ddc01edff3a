//! The index as its users see it: ids, refusals, and as many bits as the numbers need.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Boundary, Bounds, Corners, Error, MAX_POINTS, Number, DoubleDouble, Source, FixedPoint, Wide, invalid_option, too_few_sites,
    too_many_points, unknown_id,
};

use crate::engine::{Engine, square};
use crate::lattice::{Lattice, Span};
use crate::kd_tree::{Entry, sort_spatially};
use crate::squares::Square;
use crate::{Answer, Axes, Tuning};

/// How the deepest position is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Retrieve and sweep all the buffers that meet the query box.
    RTree,
    /// A partition that stores its pieces.
    OlTree,
    /// A partition that retrieves them.
    VolTree,
}

/// What an index answers.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// The metric's axes.
    pub axes: Axes,
    /// Whether a buffer holds its edge.
    pub boundary: Boundary,
    /// For MaxRS, the window's sides. It needs the upright axes, a partition, and no sites.
    pub window: Option<[DoubleDouble; 2]>,
    /// For MaxRS, the allowed centres.
    pub within: Option<Corners>,
    /// How to search.
    pub method: Method,
    /// The sizes of the nodes.
    pub tuning: Tuning,
}

#[derive(Clone, Debug)]
enum Width {
    Narrow(Box<Engine<i128>>),
    Wide(Box<Engine<Wide>>),
}

macro_rules! with_engine {
    ($width:expr, $engine:ident => $body:expr) => {
        match $width {
            Width::Narrow($engine) => $body,
            Width::Wide($engine) => $body,
        }
    };
}

/// Clients and sites that come and go. All that is passed in must be valid. A failed update changes nothing.
#[derive(Clone, Debug)]
pub struct Index {
    width: Width,
    span: Span,
    max_pieces: usize,
    /// The next ids for a client and for a site.
    next_ids: [usize; 2],
}

/// In the widest integers, a point takes about 2.7 kB.
const MAX_WIDE_POINTS: usize = 500_000;

fn require_width(span: Span, count: usize) -> Result<(), Error> {
    if count > MAX_WIDE_POINTS && span.narrow().is_none() {
        let expected =
            "at most 500,000 if coordinates and sizes span over 114 bits or weights over 90; round off the tiny ones";
        return Err(invalid_option("number of points in an index", count as f64, expected));
    }
    Ok(())
}

fn position(source: &dyn Source, index: u32) -> [DoubleDouble; 2] {
    [0, 1].map(|axis| source.coordinate(index, axis))
}

impl Index {
    /// Each client's and each site's id is its place in its source.
    pub fn new(rules: Rules, clients: &dyn Source, sites: &dyn Source) -> Result<Self, Error> {
        let mut span = Span::new(clients.has_integer_weights());
        (0..clients.count() as u32).for_each(|index| span.add(position(clients, index), clients.weight(index)));
        let others = (0..sites.count() as u32).map(|index| position(sites, index)).chain(rules.window);
        others.for_each(|position| span.add(position, Number::Integer(0)));
        require_width(span, clients.count() + sites.count())?;
        let width = parallel::enter(clients.count() >= SHARE_FROM, || match span.narrow() {
            Some(lattice) => Width::Narrow(load(rules, lattice, clients, sites)),
            None => Width::Wide(load(rules, span.wide(), clients, sites)),
        });
        let index =
            Self { width, span, max_pieces: rules.tuning.max_pieces, next_ids: [clients.count(), sites.count()] };
        index.require_room().map(|()| index)
    }

    /// How many clients and how many sites there are.
    pub fn counts(&self) -> [usize; 2] {
        with_engine!(&self.width, engine => [engine.clients.count(), engine.sites.count()])
    }

    /// The best place in a box, or anywhere. A window has its own box.
    pub fn best_in(&self, within: Option<Corners>) -> Result<Answer, Error> {
        with_engine!(&self.width, engine => engine.best_in(within))
    }

    /// Adds a client, and returns its id.
    pub fn insert_client(&mut self, position: [DoubleDouble; 2], weight: Number) -> Result<usize, Error> {
        self.require_room()?;
        let id = self.admit(0, position, weight)?;
        with_engine!(&mut self.width, engine => engine.insert_client(id, position, weight));
        Ok(id)
    }

    /// Adds a site, and returns its id.
    pub fn insert_site(&mut self, position: [DoubleDouble; 2]) -> Result<usize, Error> {
        let id = self.admit(1, position, Number::Integer(0))?;
        with_engine!(&mut self.width, engine => engine.insert_site(id, position));
        Ok(id)
    }

    /// Removes a client. An error calls it by the name of `kind`.
    pub fn remove_client(&mut self, kind: &'static str, id: usize) -> Result<(), Error> {
        with_engine!(&mut self.width, engine => engine.remove_client(engine.clients.slot_of(id).ok_or(unknown_id(kind, id))?));
        Ok(())
    }

    /// Removes a site that is not the last.
    pub fn remove_site(&mut self, id: usize) -> Result<(), Error> {
        let slot = with_engine!(&self.width, engine => engine.sites.slot_of(id)).ok_or(unknown_id("site", id))?;
        if self.counts()[1] == 1 {
            return Err(too_few_sites(0, 1));
        }
        self.require_room()?;
        with_engine!(&mut self.width, engine => engine.remove_site(slot));
        Ok(())
    }

    /// Checks every bound against a count, in quadratic time. Returns the tree's depth.
    pub fn check(&self) -> Result<u32, String> {
        with_engine!(&self.width, engine => engine.check())
    }

    /// Takes an id, and makes the lattice hold the new numbers.
    fn admit(&mut self, kind: usize, position: [DoubleDouble; 2], weight: Number) -> Result<usize, Error> {
        let (id, count) = (self.next_ids[kind], self.counts()[kind]);
        let (next_id, mut span) = (id.checked_add(1).filter(|_| count < MAX_POINTS), self.span);
        span.add(position, weight);
        require_width(span, self.counts().iter().sum::<usize>() + 1)?;
        (self.next_ids[kind], self.span) = (next_id.ok_or(too_many_points(count + 1))?, span);
        if let Width::Narrow(engine) = &self.width
            && !self.span.fits_narrow(engine.lattice())
        {
            // The room that is left at least halves each time, so this happens only a few times.
            let (old, wide) = (engine.lattice(), self.span.wide());
            self.width = match self.span.narrow() {
                Some(lattice) => Width::Narrow(Box::new(engine.rebuilt(lattice, lattice.converters(old)))),
                None => Width::Wide(Box::new(engine.rebuilt(wide, wide.converters(old)))),
            };
        }
        Ok(id)
    }

    fn require_room(&self) -> Result<(), Error> {
        if with_engine!(&self.width, engine => engine.is_overfull()) {
            let expected = "more for these clients, whose buffers cross too often; use the VOL-tree";
            return Err(invalid_option("OL-tree's limit on stored pieces", self.max_pieces as f64, expected));
        }
        Ok(())
    }
}

fn load<T: FixedPoint>(rules: Rules, lattice: Lattice, clients: &dyn Source, sites: &dyn Source) -> Box<Engine<T>> {
    // Neighbours in neighbouring slots are what makes sweeps and look-ups hit the cache.
    let read = |source: &dyn Source, weight: &(dyn Fn(u32) -> Number + Sync)| -> Vec<Square<T>> {
        let entry = |slot: u32| {
            let at = rules.axes.apply(position(source, slot).map(|at| at.rounded));
            Entry { bounds: Bounds { min: at, max: at }, slot }
        };
        let mut order: Vec<_> = (0..source.count() as u32).map(entry).collect();
        sort_spatially(&mut order);
        let blank = Square { center: [T::ZERO; 2], radius: T::ZERO, weight: T::ZERO, id: 0 };
        let mut squares = vec![blank; order.len()];
        let chunks = squares.chunks_mut(SHARE_FROM).zip(order.chunks(SHARE_FROM)).collect();
        parallel::map(true, chunks, |(squares, order): (&mut [_], &[Entry])| {
            for (filled, &Entry { slot, .. }) in squares.iter_mut().zip(order) {
                *filled = square(&rules, lattice, slot as usize, position(source, slot), weight(slot));
            }
        });
        squares
    };
    Box::new(Engine::new(
        rules,
        lattice,
        read(clients, &|index| clients.weight(index)),
        read(sites, &|_| Number::Integer(0)),
    ))
}

//! An index on one lattice: the clients, the sites, and what finds the deepest position.

use std::sync::OnceLock;

use maxrs_core::{Boundary, Corners, Error, Number, DoubleDouble, FixedPoint};

use crate::answer::Settled;
use crate::area::Area;
use crate::axes::Zone;
use crate::lattice::Lattice;
use crate::partition::Partition;
use crate::r_tree::Retrieval;
use crate::squares::{Outline, Square, Squares, distance};
use crate::{Answer, Method, Rules};

/// When a site changes more than this share of the buffers, building anew is cheaper.
const REBUILT_SHARE: usize = 8;

#[derive(Clone, Debug)]
enum Finder<T> {
    Retrieval(Retrieval),
    Partition(Box<Partition<T>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Engine<T> {
    rules: Rules,
    pub(crate) clients: Squares<T>,
    pub(crate) sites: Squares<T>,
    finder: Finder<T>,
    /// For a window, the last answer.
    known: OnceLock<Settled<T>>,
}

/// A point on a lattice, without its radius.
pub(crate) fn square<T: FixedPoint>(
    rules: &Rules,
    lattice: Lattice,
    id: usize,
    position: [DoubleDouble; 2],
    weight: Number,
) -> Square<T> {
    let center = rules.axes.apply(position.map(|at| lattice.coordinate(at)));
    Square { center, radius: T::ZERO, weight: lattice.weight(weight), id }
}

impl<T: FixedPoint> Engine<T> {
    pub(crate) fn new(rules: Rules, lattice: Lattice, mut clients: Vec<Square<T>>, sites: Vec<Square<T>>) -> Self {
        let sites = Squares::new(Outline { lattice, padding: [T::ZERO; 2], boundary: Boundary::Closed }, sites);
        sites.set_radii(&mut clients);
        let padding = rules.window.map_or([T::ZERO; 2], |sides| sides.map(|side| lattice.coordinate(side)));
        let clients = Squares::new(Outline { lattice, padding, boundary: rules.boundary }, clients);
        let cell = match rules.window {
            Some(_) => Zone::new(lattice, rules.axes, rules.within).upright,
            None => Area::reaching(lattice.horizon()),
        };
        let finder = match rules.method {
            Method::RTree => Finder::Retrieval(Retrieval::new(&clients)),
            method => {
                Finder::Partition(Box::new(Partition::new(&clients, cell, rules.tuning, method == Method::OlTree)))
            }
        };
        Self { rules, clients, sites, finder, known: OnceLock::new() }
    }

    /// The same clients and sites, built anew on a lattice that holds them.
    pub(crate) fn rebuilt<U: FixedPoint>(&self, lattice: Lattice, [coordinate, weight]: [impl Fn(T) -> U; 2]) -> Engine<U> {
        let [clients, sites] = [&self.clients, &self.sites].map(|squares| {
            let convert = |square: &Square<T>| Square {
                center: square.center.map(&coordinate),
                radius: U::ZERO,
                weight: weight(square.weight),
                id: square.id,
            };
            squares.all().into_iter().map(|slot| convert(squares.get(slot))).collect()
        });
        Engine::new(self.rules, lattice, clients, sites)
    }

    pub(crate) fn lattice(&self) -> Lattice {
        self.clients.outline.lattice
    }

    pub(crate) fn is_overfull(&self) -> bool {
        matches!(&self.finder, Finder::Partition(partition) if partition.is_overfull())
    }

    pub(crate) fn insert_client(&mut self, id: usize, position: [DoubleDouble; 2], weight: Number) {
        self.add(square(&self.rules, self.lattice(), id, position, weight));
    }

    fn add(&mut self, square: Square<T>) {
        let slot = self.clients.insert(Square { radius: self.sites.nearest(square.center, &mut None), ..square });
        self.follow(slot, true);
    }

    pub(crate) fn remove_client(&mut self, slot: u32) {
        self.clients.remove(slot);
        self.follow(slot, false);
    }

    fn follow(&mut self, slot: u32, is_added: bool) {
        match &mut self.finder {
            Finder::Retrieval(retrieval) => retrieval.change(&self.clients, slot, is_added),
            Finder::Partition(partition) => {
                partition.change(&self.clients, slot, is_added);
                if self.rules.window.is_some() {
                    partition.settle(&self.clients);
                    let known = self.known.take().and_then(|known| known.follow(&self.clients, slot, is_added));
                    self.known = known
                        .filter(|known| known.total == partition.best().total)
                        .map_or_else(OnceLock::new, OnceLock::from);
                }
            }
        }
    }

    pub(crate) fn insert_site(&mut self, id: usize, position: [DoubleDouble; 2]) {
        let site = square(&self.rules, self.lattice(), id, position, Number::Integer(0));
        self.sites.insert(site);
        self.renew_buffers(site.center, |distance, radius| distance < radius);
    }

    pub(crate) fn remove_site(&mut self, slot: u32) {
        self.sites.remove(slot);
        self.renew_buffers(self.sites.get(slot).center, |distance, radius| distance == radius);
    }

    /// Finds the nearest site again for the clients that a site's coming or going affects.
    fn renew_buffers(&mut self, site: [T; 2], is_affected: impl Fn(T, T) -> bool) {
        let mut slots = self.clients.around(&Area::point(site));
        slots.retain(|&slot| is_affected(distance(self.clients.get(slot).center, site), self.clients.get(slot).radius));
        if slots.len() > self.clients.count() / REBUILT_SHARE + self.rules.tuning.leaf_load {
            *self = self.rebuilt(self.lattice(), [std::convert::identity; 2]);
            return;
        }
        for slot in slots {
            self.remove_client(slot);
            self.add(*self.clients.get(slot));
        }
    }

    pub(crate) fn best_in(&self, within: Option<Corners>) -> Result<Answer, Error> {
        let (clients, axes) = (&self.clients, self.rules.axes);
        let zone = || Zone::new(self.lattice(), axes, within);
        let Settled { total, answer, .. } = match &self.finder {
            Finder::Partition(partition) if self.rules.window.is_some() => self
                .known
                .get_or_init(|| Settled::new(clients, axes, self.rules.within, Some(partition.best())))
                .clone(),
            Finder::Partition(partition) => Settled::new(clients, axes, within, partition.best_in(clients, &zone())),
            Finder::Retrieval(retrieval) => Settled::new(clients, axes, within, retrieval.best_in(clients, &zone())),
        };
        Ok(Answer { weight: self.lattice().number(total)?, ..answer })
    }

    pub(crate) fn check(&self) -> Result<u32, String> {
        if let Finder::Partition(partition) = &self.finder { partition.check(&self.clients) } else { Ok(0) }
    }
}

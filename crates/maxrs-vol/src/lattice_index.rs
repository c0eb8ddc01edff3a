//! An index on one lattice: the clients, the sites, and what finds the deepest position.

use std::sync::OnceLock;

use maxrs_core::{Boundary, Bounds, Control, Corners, DoubleDouble, Error, Number, Source};

use crate::answer::{IndexAnswer, MaintainedAnswer};
use crate::geometry::lattice::Lattice;
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::kd_tree::{KdEntry, sort_spatially};
use crate::partition::Partition;
use crate::r_tree::BufferRTree;
use crate::rules::{IndexAxes, IndexMethod, IndexRules};
use crate::squares::{Square, SquareGeometry, Squares, distance, filtered, for_each_run};

/// Renewing one buffer costs about as much as building this many. So when a site changes more than
/// one buffer in so many, building anew is cheaper.
const RENEWAL_COST: usize = 8;

#[derive(Clone, Debug)]
enum SearchTree<T> {
    RTree(BufferRTree),
    Partition(Box<Partition<T>>),
}

#[derive(Clone, Debug)]
pub(crate) struct LatticeIndex<T> {
    rules: IndexRules,
    pub(crate) clients: Squares<T>,
    pub(crate) sites: Squares<T>,
    tree: SearchTree<T>,
    /// For a window, the last answer.
    known: OnceLock<MaintainedAnswer<T>>,
}

impl<T: LatticeInt> LatticeIndex<T> {
    /// Each client's and each site's id is its place in its source.
    pub(crate) fn load(
        rules: IndexRules,
        lattice: Lattice,
        clients: &dyn Source,
        sites: &dyn Source,
        control: &Control,
    ) -> Box<Self> {
        let clients = read(rules.axes, lattice, clients, true);
        Self::new(
            rules,
            lattice,
            clients,
            read(rules.axes, lattice, sites, false),
            control,
        )
    }

    #[inline(never)]
    fn new(
        rules: IndexRules,
        lattice: Lattice,
        mut clients: Vec<Square<T>>,
        sites: Vec<Square<T>>,
        control: &Control,
    ) -> Box<Self> {
        let mut geometry = SquareGeometry {
            lattice,
            padding: [T::ZERO; 2],
            boundary: Boundary::Closed,
        };
        let sites = Squares::new(geometry, sites);
        // After a stop the index is of no use, and without clients it is finished soonest.
        let drop_if_stopped = |clients: &mut Vec<_>| {
            clients.truncate(if control.should_stop() { 0 } else { usize::MAX })
        };
        drop_if_stopped(&mut clients);
        sites.set_radii(&mut clients);
        drop_if_stopped(&mut clients);
        geometry.boundary = rules.boundary;
        let cell = if let Some([width, height]) = rules.window {
            debug_assert!(rules.axes == IndexAxes::Upright && rules.method != IndexMethod::RTree);
            debug_assert_eq!(sites.count(), 0);
            geometry.padding = [lattice.coordinate(width), lattice.coordinate(height)];
            QueryBox::new(lattice, rules.axes, rules.within).upright
        } else {
            LatticeBox::reaching(lattice.horizon())
        };
        let clients = Squares::new(geometry, clients);
        let tree = if rules.method == IndexMethod::RTree {
            SearchTree::RTree(BufferRTree::new(&clients, control))
        } else {
            let stores_pieces = rules.method == IndexMethod::OlTree;
            SearchTree::Partition(Box::new(Partition::new(
                &clients,
                cell,
                rules.tuning,
                stores_pieces,
                control,
            )))
        };
        Box::new(Self {
            rules,
            clients,
            sites,
            tree,
            known: OnceLock::new(),
        })
    }

    pub(crate) fn lattice(&self) -> Lattice {
        self.clients.lattice()
    }

    pub(crate) fn is_overfull(&self) -> bool {
        matches!(&self.tree, SearchTree::Partition(partition) if partition.is_overfull())
    }

    pub(crate) fn insert_client(&mut self, id: usize, position: [DoubleDouble; 2], weight: Number) {
        self.add(square(
            self.rules.axes,
            self.lattice(),
            id,
            position,
            weight,
        ));
    }

    fn add(&mut self, mut square: Square<T>) {
        square.radius = self.sites.nearest(square.center, &mut None);
        let slot = self.clients.insert(square);
        self.follow(slot, true);
    }

    pub(crate) fn remove_client(&mut self, slot: u32) {
        self.clients.remove(slot);
        self.follow(slot, false);
    }

    fn follow(&mut self, slot: u32, is_added: bool) {
        let partition = match &mut self.tree {
            SearchTree::RTree(tree) => return tree.change(self.clients.entry(slot), is_added),
            SearchTree::Partition(partition) => partition,
        };
        partition.change(&self.clients, slot, is_added);
        if self.rules.window.is_some() {
            partition.close_gap(&self.clients);
            if let Some(known) = self.known.get_mut()
                && !(known.follow(&self.clients, slot, is_added)
                    && known.total == partition.best().total)
            {
                self.known = OnceLock::new();
            }
        }
    }

    pub(crate) fn insert_site(&mut self, id: usize, position: [DoubleDouble; 2]) {
        let site = square(
            self.rules.axes,
            self.lattice(),
            id,
            position,
            Number::Integer(0),
        );
        self.sites.insert(site);
        self.renew_buffers(site.center, true);
    }

    pub(crate) fn remove_site(&mut self, slot: u32) {
        debug_assert!(self.sites.count() > 1);
        self.sites.remove(slot);
        self.renew_buffers(self.sites.get(slot).center, false);
    }

    /// Finds the nearest site again for the clients that a site's coming or going affects.
    fn renew_buffers(&mut self, site: [T; 2], is_added: bool) {
        let affected = filtered(self.clients.around(site), |slot| {
            let client = self.clients.get(slot);
            let distance = distance(client.center, site);
            if is_added {
                distance < client.radius
            } else {
                distance == client.radius
            }
        });
        if affected.len() > self.clients.count() / RENEWAL_COST + self.rules.tuning.leaf_load {
            let same = |square: &Square<T>| *square;
            let clients = converted(&self.clients, same);
            let sites = converted(&self.sites, same);
            *self = *Self::new(
                self.rules,
                self.lattice(),
                clients,
                sites,
                &Control::default(),
            );
            return;
        }
        for &slot in &affected {
            self.remove_client(slot);
            self.add(*self.clients.get(slot));
        }
    }

    pub(crate) fn best_in(
        &self,
        within: Option<Corners>,
        control: &Control,
    ) -> Result<IndexAnswer, Error> {
        let Self { clients, rules, .. } = self;
        let query = || QueryBox::new(self.lattice(), rules.axes, within);
        let peak = match &self.tree {
            SearchTree::Partition(partition) if rules.window.is_some() => {
                let answer = || {
                    MaintainedAnswer::new(clients, rules.axes, rules.within, Some(partition.best()))
                };
                return self.known.get_or_init(answer).to_answer(self.lattice());
            }
            SearchTree::Partition(partition) => partition.best_in(clients, &query()),
            SearchTree::RTree(tree) => tree.best_in(clients, &query(), control),
        };
        MaintainedAnswer::new(clients, rules.axes, within, peak).to_answer(self.lattice())
    }

    pub(crate) fn check(&self) -> Result<u32, String> {
        match &self.tree {
            SearchTree::Partition(partition) => partition.check(&self.clients),
            SearchTree::RTree(_) => Ok(0),
        }
    }
}

impl LatticeIndex<i128> {
    /// The same clients and sites, built anew on a lattice that holds them.
    pub(crate) fn moved_to<U: LatticeInt>(&self, lattice: Lattice) -> Box<LatticeIndex<U>> {
        let [coordinate_shift, weight_shift] = lattice.shifts_from(self.lattice());
        let convert = |square: &Square<i128>| Square {
            center: [
                U::shifted(square.center[0], coordinate_shift),
                U::shifted(square.center[1], coordinate_shift),
            ],
            radius: U::ZERO,
            weight: U::shifted(square.weight, weight_shift),
            id: square.id,
        };
        LatticeIndex::new(
            self.rules,
            lattice,
            converted(&self.clients, convert),
            converted(&self.sites, convert),
            &Control::default(),
        )
    }
}

fn converted<T: LatticeInt, U>(squares: &Squares<T>, convert: impl Fn(&Square<T>) -> U) -> Vec<U> {
    let mut all = Vec::with_capacity(squares.count());
    for &slot in &squares.all() {
        all.push(convert(squares.get(slot)));
    }
    all
}

/// A point on a lattice, without its radius.
fn square<T: LatticeInt>(
    axes: IndexAxes,
    lattice: Lattice,
    id: usize,
    [x, y]: [DoubleDouble; 2],
    weight: Number,
) -> Square<T> {
    let center = axes.apply(lattice.coordinate(x), lattice.coordinate(y));
    Square {
        center,
        radius: T::ZERO,
        weight: lattice.weight(weight),
        id,
    }
}

pub(crate) fn position_in(source: &dyn Source, index: u32) -> [DoubleDouble; 2] {
    [source.coordinate(index, 0), source.coordinate(index, 1)]
}

/// Neighbours in neighbouring slots are what makes sweeps and look-ups hit the cache.
fn spatial_order(axes: IndexAxes, source: &dyn Source) -> Vec<KdEntry> {
    let mut order = Vec::with_capacity(source.count());
    for slot in 0..source.count() as u32 {
        let [x, y] = position_in(source, slot);
        let at = axes.apply(x.rounded, y.rounded);
        order.push(KdEntry {
            bounds: Bounds { min: at, max: at },
            slot,
        });
    }
    sort_spatially(&mut order);
    order
}

fn read<T: LatticeInt>(
    axes: IndexAxes,
    lattice: Lattice,
    source: &dyn Source,
    is_weighted: bool,
) -> Vec<Square<T>> {
    let order = spatial_order(axes, source);
    let blank = Square {
        center: [T::ZERO; 2],
        radius: T::ZERO,
        weight: T::ZERO,
        id: 0,
    };
    let mut squares = vec![blank; order.len()];
    for_each_run(&mut squares, 0, &|first, run| {
        for at in 0..run.len() {
            let index = order[first + at].slot;
            let weight = if is_weighted {
                source.weight(index)
            } else {
                Number::Integer(0)
            };
            run[at] = square(
                axes,
                lattice,
                index as usize,
                position_in(source, index),
                weight,
            );
        }
    });
    squares
}

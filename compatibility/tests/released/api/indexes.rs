//! The live indexes.

use std::fmt::Debug;
use std::ops::RangeBounds;

use maxrs::{
    AsbTree, Error, LocationIndex, MaxBrnn, MaxRs, Placement, Point, Rect, Rectangle,
    RectangleIndex, Region, Size, Weight,
};

implements!(for[W] LocationIndex<W>: Debug);
implements!(for[W] RectangleIndex<W>: Debug);
inherits!(for[W] LocationIndex<W>: Clone, Send, Sync, Unpin);
inherits!(for[W] RectangleIndex<W>: Clone, Send, Sync, Unpin);

fn from_builders<P: Point, Site: Point>() {
    let _: fn(&MaxBrnn, &[P], &[Site]) -> Result<LocationIndex<P::Weight>, Error> =
        MaxBrnn::index::<P>;
    let _: fn(&MaxRs, &[P]) -> Result<RectangleIndex<P::Weight>, Error> = MaxRs::index::<P>;
}

fn location_index<W: Weight, P: Point<Weight = W>, Site: Point, R: Into<Rect>>() {
    let _: fn(&[P], &[Site]) -> Result<LocationIndex<W>, Error> = LocationIndex::<W>::new;
    let _: fn(&LocationIndex<W>, R) -> Result<Placement<W, Region>, Error> =
        LocationIndex::<W>::best_in;
    let _: fn(&mut LocationIndex<W>, P) -> Result<usize, Error> = LocationIndex::<W>::insert_client;
    let _: fn(&mut LocationIndex<W>, usize) -> Result<(), Error> =
        LocationIndex::<W>::remove_client;
    let _: fn(&mut LocationIndex<W>, Site) -> Result<usize, Error> =
        LocationIndex::<W>::insert_site;
    let _: fn(&mut LocationIndex<W>, usize) -> Result<(), Error> = LocationIndex::<W>::remove_site;
    let _: fn(&LocationIndex<W>) -> usize = LocationIndex::<W>::client_count;
    let _: fn(&LocationIndex<W>) -> usize = LocationIndex::<W>::site_count;
}

fn rectangle_index<W: Weight, P: Point<Weight = W>, S: Into<Size>>() {
    let _: fn(&[P], S) -> Result<RectangleIndex<W>, Error> = RectangleIndex::<W>::new;
    let _: fn(&RectangleIndex<W>) -> Result<Placement<W, Rectangle>, Error> =
        RectangleIndex::<W>::best;
    let _: fn(&mut RectangleIndex<W>, P) -> Result<usize, Error> = RectangleIndex::<W>::insert;
    let _: fn(&mut RectangleIndex<W>, usize) -> Result<(), Error> = RectangleIndex::<W>::remove;
    let _: fn(&RectangleIndex<W>) -> usize = RectangleIndex::<W>::len;
    let _: fn(&RectangleIndex<W>) -> bool = RectangleIndex::<W>::is_empty;
}

implements!(for[W] AsbTree<W>: Debug);
inherits!(for[W] AsbTree<W>: Clone, Send, Sync, Unpin);

fn asb_tree<W: Weight, R: RangeBounds<usize>>() {
    let _: fn(usize) -> Result<AsbTree<W>, Error> = AsbTree::<W>::new;
    let _: fn(&mut AsbTree<W>, R, W) -> Result<(), Error> = AsbTree::<W>::add;
    let _: fn(&mut AsbTree<W>, R, W) -> Result<(), Error> = AsbTree::<W>::subtract;
    let _: fn(&AsbTree<W>) -> Option<(W, usize)> = AsbTree::<W>::max;
    let _: fn(&AsbTree<W>, R) -> Result<Option<(W, usize)>, Error> = AsbTree::<W>::max_in;
    let _: fn(&AsbTree<W>, usize) -> Result<W, Error> = AsbTree::<W>::get;
}

fn asb_tree_length<W>() {
    let _: fn(&AsbTree<W>) -> usize = AsbTree::<W>::len;
    let _: fn(&AsbTree<W>) -> bool = AsbTree::<W>::is_empty;
}

inherits!(for[W] AsbTree<W>: std::panic::UnwindSafe, std::panic::RefUnwindSafe);

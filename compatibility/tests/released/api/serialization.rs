//! The feature `serde`.

use maxrs::{
    Algorithm, AllOrNothing, Boundary, Circle, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Placement,
    Rect, Rectangle, Region, Score, Shares, Size, WeightedPoint,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

implements!(Algorithm: Serialize + DeserializeOwned);
implements!(Boundary: Serialize + DeserializeOwned);
implements!(Globe: Serialize + DeserializeOwned);
implements!(Metric: Serialize + DeserializeOwned);
implements!(Size: Serialize + DeserializeOwned);
implements!(for[const D: usize] Rect<D>: Serialize + DeserializeOwned);
#[cfg(feature = "external")]
implements!(maxrs::Storage: Serialize + DeserializeOwned);

implements!(MaxRs: Serialize + DeserializeOwned);
implements!(for[const D: usize] MaxCrs<D>: Serialize + DeserializeOwned);
implements!(for[const D: usize] MaxBrnn<D, AllOrNothing>: Serialize + DeserializeOwned);
implements!(for[const D: usize] MaxBrnn<D, Shares>: Serialize + DeserializeOwned);

implements!(Rectangle: Serialize + DeserializeOwned);
implements!(for[const D: usize] Circle<D>: Serialize + DeserializeOwned);
implements!(for[const D: usize] Region<D>: Serialize);

inherits!(for[W, S] Placement<W, S>: Serialize);
inherits!(for[W] Score<W>: Serialize);
inherits!(for[C, W; const D] WeightedPoint<C, W, D>: Serialize);
implements!(for['de, W: Deserialize<'de>, S: Deserialize<'de>] Placement<W, S>: Deserialize<'de>);
implements!(for['de, W: Deserialize<'de>] Score<W>: Deserialize<'de>);
implements!(for['de, C: Deserialize<'de>, W: Deserialize<'de>, const D: usize]
    WeightedPoint<C, W, D>: Deserialize<'de>);

implements!(maxrs::Area: Serialize + DeserializeOwned);
implements!(for[const D: usize] MaxCrs<D, Shares>: Serialize + DeserializeOwned);
inherits!(for[P, T] maxrs::PointWithData<P, T>: Serialize);
implements!(for['de, P: Deserialize<'de>, T: Deserialize<'de>]
    maxrs::PointWithData<P, T>: Deserialize<'de>);

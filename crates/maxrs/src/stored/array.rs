//! Serde for arrays of any length, which it lacks.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) fn serialize<S: Serializer>(
    array: &[impl Serialize],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    array.serialize(serializer)
}

pub(crate) fn deserialize<'de, De: Deserializer<'de>, T: Deserialize<'de>, const D: usize>(
    from: De,
) -> Result<[T; D], De::Error> {
    Vec::deserialize(from)?
        .try_into()
        .map_err(|_| De::Error::custom(format_args!("a position needs {D} coordinates")))
}

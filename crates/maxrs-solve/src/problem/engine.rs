//! The one choice of the engine for a window, from the objects that it is placed among.

use std::sync::Arc;

use maxrs_core::{Error, Input, MIN_LENGTH, Norm, Spread, unsupported};
use maxrs_distance::{Figure, distance_window};
use maxrs_place::AnyWindow;
use maxrs_sweep::UprightWindow;

use crate::problem::checked::Problem;
use crate::problem::combinations::Feature;
use crate::problem::window::{WindowKind, square};
use crate::upright::Upright;

impl Problem {
    /// The window for these measured objects.
    pub(crate) fn window_among(&self, input: &Input<'_>) -> Result<AnyWindow, Error> {
        self.window_for(input.source.spread(), input.statistics.lightest < 0.0)
    }

    /// The window for points that are not at hand. Their weights do not change its extent.
    pub(crate) fn window_among_points(&self) -> Result<AnyWindow, Error> {
        self.window_for(Spread::NONE, false)
    }

    /// The window as the sweep takes it among points, if that does.
    pub(crate) fn upright(&self) -> Option<UprightWindow> {
        match self.window {
            _ if !self.is_plain() => None,
            WindowKind::Rectangle(window) => Some(window),
            WindowKind::Circle {
                figure: Figure::Ball(Norm::L_INF),
                radius,
                boundary,
                ..
            } => Some(square(radius, boundary)),
            _ => None,
        }
    }

    fn is_plain(&self) -> bool {
        let has = |feature| self.features.has(feature);
        self.domain.area().is_none() && !has(Feature::Rings) && !has(Feature::Ellipsoid)
    }

    fn window_for(&self, spread: Spread, has_losses: bool) -> Result<AnyWindow, Error> {
        if let Some(window) = self.upright().filter(|_| spread == Spread::NONE) {
            return Ok(Arc::new(Upright::new(window, self.algorithm)));
        }
        let is_plain = self.is_plain() && spread == Spread::NONE && !has_losses;
        Ok(match self.window {
            WindowKind::Rectangle(window) => {
                let half = window.size().map(|side| side.rounded.max(MIN_LENGTH) / 2.0);
                let figure = Figure::Rectangle(half);
                distance_window(figure, &[(1.0, 1.0)], window.boundary, spread)
            }
            WindowKind::Circle {
                figure,
                radius,
                ref rings,
                boundary,
            } => match figure {
                Figure::Ball(norm) if is_plain => maxrs_balls::circle(norm, radius, boundary),
                Figure::Cap(_) if is_plain => maxrs_globe::cap(radius, boundary),
                _ => distance_window(figure, rings, boundary, spread),
            },
            WindowKind::Other(ref window) => window.clone(),
            WindowKind::NearestLocation(_) => {
                return Err(unsupported(
                    "a new site without the existing ones",
                    "pass the sites",
                ));
            }
        })
    }
}

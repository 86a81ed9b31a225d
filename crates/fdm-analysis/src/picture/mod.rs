//! The pictures of `draw` statements, as SVG.
//!
//! A picture brings its own light background, and has no style sheet, script or link, so it looks the same on any page
//! and under any content security policy.

mod axis;
mod canvas;
mod gantt;
mod grid;
mod plane;

use fdm_lower::{Halt, Picture};
use fdm_syntax::Diagnostic;

use self::canvas::Canvas;
pub(crate) use self::grid::sudoku_box;
use crate::{Found, codes};

impl Found<'_> {
    /// One SVG document with the picture of each `draw` statement, one below another.
    pub fn svg(&self) -> Result<String, Box<Diagnostic>> {
        self.svg_for(None)
    }

    /// The same, with a chart's time axis made to suit a view of this many pixels.
    pub(crate) fn svg_for(&self, width: Option<f64>) -> Result<String, Box<Diagnostic>> {
        let drawings = self.instance.draw(self.model, self.solution).map_err(|halt| match halt {
            Halt::Error(error) => error,
            Halt::Stopped(stop) => Box::new(Diagnostic::unplaced(codes::NO_PICTURE, format!("cannot draw: {stop}"))),
        })?;
        Ok(canvas::document(&drawings.iter().map(|drawing| paint(&drawing.picture, width)).collect::<Vec<_>>()))
    }
}

fn paint(picture: &Picture, width: Option<f64>) -> Canvas {
    match picture {
        Picture::Grid(rows) => grid::paint(rows),
        Picture::Gantt { starts, durations, rows } => gantt::paint(starts, durations, rows, width),
        Picture::Rectangles { xs, widths, ys, heights } => plane::rectangles(xs, widths, ys, heights),
        Picture::Tour { next, xs, ys } => plane::tour(next, xs, ys),
        _ => Canvas::default(),
    }
}

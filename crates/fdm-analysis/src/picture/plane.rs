//! `draw rectangles` and `draw tour`: numbered shapes on a plane, with one scale on both axes and y upwards.

use fdm_solver::Int;

use super::axis::{Axis, label};
use super::canvas::{Anchor, Canvas, FAINT, INK, MUTED, Point, SMALL, text_width, tint};

const SIDE: f64 = 560.0;
const ROUTE: &str = "#2563b0";

struct Plane {
    across: Axis,
    up: Axis,
    /// Where the least x and y are.
    origin: Point,
}

impl Plane {
    /// A plane that holds these coordinates with `padding` around them, and a canvas with its axes.
    fn new(xs: &[&[Int]], ys: &[&[Int]], padding: f64) -> (Self, Canvas) {
        let [mut across, mut up] = [xs, ys].map(|lists| Axis::over(lists.iter().copied().flatten(), SIDE));
        Axis::to_one_scale(&mut across, &mut up);
        let (overhang, top) = (across.label_width() / 2.0, SMALL / 2.0);
        let left = (up.label_width() + 8.0).max(overhang).ceil();
        let (right, bottom) = (left + across.length + 2.0 * padding, top + up.length + 2.0 * padding);
        let origin = (left + padding, bottom - padding);
        let mut canvas = Canvas::new((right + overhang, bottom + 22.0));
        let gap = across.label_width() + 24.0;
        for (place, text) in across.ticks(gap) {
            canvas.line((origin.0 + place, top), (origin.0 + place, bottom + 4.0), FAINT, 1.0);
            canvas.text((origin.0 + place, bottom + 14.0), Anchor::Middle, (SMALL, MUTED), &text);
        }
        for (place, text) in up.ticks(gap) {
            canvas.line((left - 4.0, origin.1 - place), (right, origin.1 - place), FAINT, 1.0);
            canvas.text((left - 8.0, origin.1 - place), Anchor::End, (SMALL, MUTED), &text);
        }
        (Self { across, up, origin }, canvas)
    }

    fn point(&self, x: &Int, y: &Int) -> Point {
        (self.origin.0 + self.across.place(x), self.origin.1 - self.up.place(y))
    }
}

pub(super) fn rectangles(xs: &[Int], widths: &[Int], ys: &[Int], heights: &[Int]) -> Canvas {
    let far = |near: &[Int], sizes: &[Int]| near.iter().zip(sizes).map(|(near, size)| near + size).collect::<Vec<_>>();
    let (rights, tops) = (far(xs, widths), far(ys, heights));
    let (plane, mut canvas) = Plane::new(&[xs, &rights], &[ys, &tops], 0.0);
    for item in 0..xs.len() {
        let (from, to) = (plane.point(&xs[item], &ys[item]), plane.point(&rights[item], &tops[item]));
        let [x, y, width, height] = [xs, ys, widths, heights].map(|list| label(&list[item]));
        canvas.rectangle(from, to, (tint(item), INK), &format!("{}: {width} × {height} at {x}, {y}", item + 1));
        canvas.label_within(from, to, &(item + 1).to_string());
    }
    canvas
}

pub(super) fn tour(next: &[usize], xs: &[Int], ys: &[Int]) -> Canvas {
    /// With more points than this, their numbers would hide the route.
    const MOST_NUMBERED: usize = 150;
    let is_numbered = next.len() <= MOST_NUMBERED;
    let radius = if is_numbered { (text_width(&next.len().to_string(), SMALL) / 2.0 + 2.0).max(10.0) } else { 2.5 };
    let (plane, mut canvas) = Plane::new(&[xs], &[ys], radius + 4.0);
    let points: Vec<Point> = xs.iter().zip(ys).map(|(x, y)| plane.point(x, y)).collect();
    for (&from, &successor) in points.iter().zip(next) {
        arrow(&mut canvas, from, points[successor], radius);
    }
    for (item, &point) in points.iter().enumerate() {
        let title = format!("{} at {}, {}, then {}", item + 1, label(&xs[item]), label(&ys[item]), next[item] + 1);
        canvas.disc(point, radius, if next[item] == item { FAINT } else { tint(0) }, &title);
        if is_numbered {
            canvas.text(point, Anchor::Middle, (SMALL, INK), &(item + 1).to_string());
        }
    }
    canvas
}

/// A line between two discs, with a head at the second if there is room.
fn arrow(canvas: &mut Canvas, from: Point, to: Point, radius: f64) {
    const HEAD: f64 = 10.0;
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    canvas.line(from, to, ROUTE, 1.5);
    if length > 2.0 * radius + HEAD {
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let at = |back: f64, aside: f64| (to.0 - dx * back - dy * aside, to.1 - dy * back + dx * aside);
        canvas.triangle([at(radius, 0.0), at(radius + HEAD, 4.0), at(radius + HEAD, -4.0)], ROUTE);
    }
}

"""The views of a matroid of rank 3: as points and lines, or as a table of their incidences.

A *point* is a class of parallel elements, and a *line* is a flat of rank 2 with at least three
points, not a line of an arrangement. A ``Plane`` has the elements of each of its ``points``, and its
``lines()`` returns the numbers of the points on each line. Its ``note`` says whose they are, if there
are several matroids.
Where a point is drawn is its *place*, in inches. There its elements stand side by side as *nodes*:
labels in boxes, with the hues of their classes. A ``Scene`` holds the classes and the canvas.

These names come from other modules:

- ``configuration(n, lines)`` returns places for n points that make the lines as straight as it can.
  ``given_points(elements, pos)`` returns the user's places for these elements.
- ``scaled`` scales places to a size, ``spread`` pushes them apart until nodes of some widths have
  room, and ``moved`` shifts them. ``size_for(count)`` is the inches that a graph of so many edges
  needs.
- ``line_through(places)`` returns these places in their order along a line if they are nearly
  collinear, and else many more on a smooth curve through them.
- ``scene.node(x, at)`` draws the node of x round a point, and ``scene.width(x)`` is its width.
  ``with_part`` adds the element's part in brackets. ``scene.options.graph`` has the user's options
  for graphs.
- ``scene.is_view_open`` says that the user has named no view. Then a view also declines what it
  would show badly, so that a better one is tried.
- ``scene.legend(*notes)`` writes the classes' names, these notes and the scene's own note below the
  picture.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
"""

from __future__ import annotations

from collections.abc import Sequence

from .canvas import INK, LINE, Point, moved
from .configuration import configuration
from .descriptions import Plane
from .graphs import given_points, size_for
from .layout import line_through, scaled, spread
from .scene import PART_IN_BRACKETS, Scene, Unsuitable, require_at_most

MAX_ELEMENTS_OF_A_PLANE = 100
_MAX_POINTS = 31
#: With more curved lines, points and lines are a tangle.
_MAX_CURVED_LINES = 2
#: The table of incidences has at most so many columns, so many inches apart.
_MAX_COLUMNS = 60
_COLUMN_WIDTH = 0.2


def _plane_of(scene: Scene) -> Plane:
    """Return the scene's matroid of rank 3, or raise ``Unsuitable`` if it has no small one."""
    require_at_most(MAX_ELEMENTS_OF_A_PLANE, len(scene.elements), "elements")
    plane = scene.shapes.plane()
    if plane is None:
        raise Unsuitable("it needs a matroid of rank 3")
    return plane


def draw_geometry(scene: Scene) -> None:
    """Draw the scene's matroid of rank 3 as points and lines, with a legend."""
    plane = _plane_of(scene)
    draw_plane(scene, plane)
    scene.legend(plane.note, PART_IN_BRACKETS if scene.part_of else "")


def draw_plane(scene: Scene, plane: Plane, corner: Point | None = None) -> None:
    """Draw points and lines, with their upper left ``corner`` there if one is given.

    With the option ``pos``, each point stands where the user has put its first element. Too many
    curved lines make the view ``Unsuitable``, unless the user has asked for it, by its name or by
    giving options for it. Nothing is drawn before that is decided.
    """
    require_at_most(_MAX_POINTS, len(plane.points), "points")
    options = scene.options.graph
    lines = plane.lines()
    widths = [sum(scene.width(x, with_part=True) for x in point) for point in plane.points]
    # The factor is a matter of looks: an element gets the room of two edges of a graph. The width of
    # the widest point is added for the labels.
    size = size_for(2 * len(scene.elements)) + max(widths)
    if "pos" in options:
        first_elements = [scene.elements[point[0]] for point in plane.points]
        places = scaled(given_points(first_elements, options["pos"]), size)
    else:
        places = spread(scaled(configuration(len(plane.points), lines), size), widths)
    if corner is not None:
        left, top = _upper_left_corner(places, widths, lines)
        places = moved(places, (corner[0] - left, corner[1] - top))

    curves = _curves(places, lines)
    if scene.is_view_open and not options:
        # A straight line is drawn through its own points alone, and a curved one through many more.
        curved = sum(len(curve) > len(line) for curve, line in zip(curves, lines, strict=True))
        require_at_most(_MAX_CURVED_LINES, curved, "lines that cannot be straight")
    for curve in curves:
        # This joins the places by a gray stroke of that thickness.
        scene.canvas.line(curve, "#777777", options.get("edge_thickness", 1.2))
    for point, width, (middle, y) in zip(plane.points, widths, places, strict=True):
        left = middle - width / 2
        for x in point:  # parallel elements touch
            node_width = scene.width(x, with_part=True)
            scene.node(x, (left + node_width / 2, y), with_part=True)
            left += node_width


def _curves(places: Sequence[Point], lines: Sequence[Sequence[int]]) -> list[list[Point]]:
    """Return, for each line, a straight or smooth curve through the places of its points."""
    return [line_through([places[k] for k in line]) for line in lines]


def _upper_left_corner(
    places: Sequence[Point], widths: Sequence[float], lines: Sequence[Sequence[int]]
) -> Point:
    """Return the least x of the points' nodes, and the greatest y of the places and the lines."""
    left = min(x - width / 2 for (x, _), width in zip(places, widths, strict=True))
    on_curves = [place for curve in _curves(places, lines) for place in curve]
    top = max(y for _, y in [*places, *on_curves])
    return left, top


def draw_incidence(scene: Scene) -> None:
    """Draw a matroid of rank 3 as a table, with a row for each point and a column for each line.

    The rows are sorted by the classes. A column has a dot in the row of each of its points.
    The nodes of a point stand left of x = 0, and a pale rule runs from there across the table. The
    dots of a column are small squares in the color ``INK``, joined by a stroke. Raise ``Unsuitable``
    if there are too many lines, or if there is none and the user has not asked for this view.
    """
    plane = _plane_of(scene)
    lines = plane.lines()
    require_at_most(_MAX_COLUMNS, len(lines), "lines")
    if scene.is_view_open and not lines:
        raise Unsuitable("it needs a line of three points")

    # A point goes by the class of its first element. Those in no class come first.
    # ``class_of`` has the position of the class of each element that is in one.
    point_classes = [scene.class_of.get(point[0], -1) for point in plane.points]
    from_the_top = sorted(range(len(plane.points)), key=lambda k: point_classes[k])
    row_of = {k: row for row, k in enumerate(from_the_top)}
    # ``LINE`` is the height of a node, in inches. The rows go down from y = 0.
    row_ys = [-row * (LINE + 0.06) for row in range(len(plane.points))]
    table_width = _COLUMN_WIDTH * (len(lines) + 0.5)
    for k, point in enumerate(plane.points):
        y = row_ys[row_of[k]]
        right = 0.0
        for x in point:  # parallel elements touch
            node_width = scene.width(x, with_part=True)
            scene.node(x, (right - node_width / 2, y), with_part=True)
            right -= node_width
        scene.canvas.line([(0, y), (table_width, y)], "#DDDDDD", width=0.8, z=1)

    columns = sorted(sorted(row_of[k] for k in line) for line in lines)
    half_dot = 0.035
    for j, rows in enumerate(columns, start=1):
        dots = [(_COLUMN_WIDTH * j, row_ys[row]) for row in rows]
        scene.canvas.line(dots, INK)
        for dot in dots:
            low, high = moved([(-half_dot, -half_dot), (half_dot, half_dot)], dot)
            scene.canvas.rectangle(low, high, INK, INK)
    # ``part_of`` is empty unless the nodes show parts, and ``PART_IN_BRACKETS`` says that they do.
    scene.legend(
        "Each column joins the points of one line.",
        plane.note,
        PART_IN_BRACKETS if scene.part_of else "",
    )

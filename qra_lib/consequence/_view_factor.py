"""The view factor of a leaning cylinder of flame, from anywhere on the ground."""

import numpy as np

from qra_lib._arrays import Array

_RIM_SEGMENTS = 32


def leaning_cylinder(
    radius: Array, length: Array, tilt_rad: Array, x: Array, y: Array, stretch: Array | float = 1.0
) -> Array:
    """The view factor vector, with its x, y and z parts along the last axis.

    Its length is the view factor of a surface turned to receive the most. The cylinder stands
    on a circle round the origin, drawn out `stretch` times along x. It leans along x and keeps
    that level section. Lambert's contour integral is taken round its outline: two tangent edges,
    the base and the top rim. A place on the base is treated as just outside it.
    """
    radius, length, tilt_rad, x, y = np.broadcast_arrays(radius, length, tilt_rad, x / stretch, y)
    distance = np.maximum(np.hypot(x, y), radius * (1 + 1e-6))
    bearing, half_arc = np.arctan2(y, x), np.arccos(radius / distance)
    x, y = distance * np.cos(bearing), distance * np.sin(bearing)

    # The corners of the outline, in order: how far across it each lies, and how far up.
    across = np.array([-1, 0, 1, *np.linspace(1, -1, _RIM_SEGMENTS + 1), -1])
    up = np.array([0, 0, 0, *np.ones(_RIM_SEGMENTS + 1), 0])

    def towards(corner: int) -> tuple[Array, Array, Array]:
        angle = bearing + across[corner] * half_arc
        a = stretch * (radius * np.cos(angle) - x) + up[corner] * reach
        b, c = radius * np.sin(angle) - y, up[corner] * height
        size = np.sqrt(a * a + b * b + c * c)
        return a / size, b / size, c / size

    reach, height = length * np.sin(tilt_rad), length * np.cos(tilt_rad)
    total, (a, b, c) = np.zeros((3, *x.shape)), towards(0)
    for corner in range(1, len(across)):
        d, e, f = towards(corner)
        normal = np.array([b * f - c * e, c * d - a * f, a * e - b * d])
        sine = np.sqrt((normal * normal).sum(axis=0))
        total += normal * (np.arctan2(sine, a * d + b * e + c * f) / np.maximum(sine, 1e-300))
        a, b, c = d, e, f
    return np.moveaxis(-total / (2 * np.pi), 0, -1)

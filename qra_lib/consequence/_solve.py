"""A root of one equation, without the third of a second that importing scipy takes."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where `function` is zero, by the Illinois method. With no change of sign, the nearer end."""
    at_low, at_high = function(low), function(high)
    if at_low * at_high >= 0:
        return low if abs(at_low) <= abs(at_high) else high
    for _ in range(100):
        middle = high - at_high * (high - low) / (at_high - at_low)
        at_middle = function(middle)
        if at_middle * at_high < 0:
            low, at_low = high, at_high
        else:
            at_low /= 2
        high, at_high = middle, at_middle
        if at_middle == 0 or abs(high - low) <= tolerance:
            break
    return high


def rising_root(
    function: Callable[[float], float], guess: float, low: float, high: float, tolerance: float
) -> float:
    """As `root`, for a function that rises, and whose root lies within a unit or so of `guess`."""
    known: dict[float, float] = {}

    def remembered(x: float) -> float:
        if x not in known:
            known[x] = function(x)
        return known[x]

    near = far = min(max(guess, low), high)
    step = -1.0 if remembered(near) > 0 else 1.0
    while remembered(far) * step < 0 and far != (high if step > 0 else low):
        near, far, step = far, min(max(far + step, low), high), 4 * step
    return root(remembered, near, far, tolerance)


def ramp(value: float, start: float, end: float) -> float:
    """0 at `start` and 1 at `end`, straight between them and level outside."""
    return min(max((value - start) / (end - start), 0.0), 1.0)

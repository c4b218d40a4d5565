"""Unsafe designs that once passed. Each file says `why`, and gives model-computed `right` values.

`site` holds the facts of the site that the inputs lack. The modules here say how those are entered.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Entry(NamedTuple):
    """How one case is entered, and where its right values are found.

    `site` has the inputs that are laid over the case's own. `right` maps a key of the case's
    `right` to the output that must equal it, or to a function of the result.
    """

    site: Mapping
    right: Mapping
    rel_tol: float = 0.005

"""A basis for one plane of the rotor, or for its axial motion: undamped modes, and whatever else is added."""

from collections.abc import Callable

import numpy as np

from rotorcore.errors import InputError, Problem
from rotorcore.linear_algebra import LinAlgError, cho_solve_banded, cholesky_banded, csr_array

_SPARE_VECTORS = 8
_ITERATIONS = 4
_NUMBERS_AT_ONCE = 100_000
_MASSLESS = 1e-13


class Subspace:
    """The columns of `vectors` are orthonormal in the energy K + shift² M, which is definite without supports too."""

    def __init__(self, stiffness: csr_array, mass: csr_array, shift: float, check: Callable[[], None]) -> None:
        self.size = mass.shape[0]
        self.mass, self.energy = mass, stiffness + shift**2 * mass
        self._shift, self._check = shift, check
        entries = self.energy.tocoo()
        lower = entries.row >= entries.col
        band = np.zeros((int((entries.row - entries.col).max(initial=0)) + 1, self.size))
        band[(entries.row - entries.col)[lower], entries.col[lower]] = entries.data[lower]
        try:
            self._factor = cholesky_banded(band, lower=True, check_finite=False)
        except LinAlgError:
            message = "the rotor can move in a way that neither a bearing nor any inertia resists. Add a bearing"
            raise InputError(Problem(message, "bearing")) from None
        self.vectors = np.zeros((self.size, 0))
        self.modes = 0
        self.frequencies = np.zeros(0)
        self.reach = 0.0
        """Every undamped mode below this frequency is in the basis."""

    def flexibility(self, loads: np.ndarray) -> np.ndarray:
        """In groups of columns, because SciPy keeps other threads waiting while it solves."""
        groups = np.array_split(loads, loads.size // _NUMBERS_AT_ONCE + 1, axis=1)
        solved = (cho_solve_banded((self._factor, True), group, check_finite=False) for group in groups if group.size)
        return np.hstack(list(solved))

    def take_modes(self, least: int, top: float, most: int) -> None:
        """Start again from the modes below `top`, but at least `least` and at most `most` of them."""
        count = least
        while True:
            frequencies, vectors, complete = self._lowest(count + 1)
            below = int(np.searchsorted(frequencies, top))
            if below <= count or complete or count >= most:
                break
            count = min(most, 2 * count + 2)
        self.modes = min(max(least, below), len(frequencies), most)
        self.vectors, self.frequencies = vectors[:, : self.modes], frequencies[: self.modes]
        self.reach = float(frequencies[self.modes]) if self.modes < len(frequencies) else np.inf

    def keep_modes_below(self, top: float) -> None:
        self.vectors = self.vectors[:, : max(2, int(np.searchsorted(self.frequencies, top)))]

    def extend(self, vectors: np.ndarray, least_energy: float) -> int:
        """Add the directions in which these reach out of the basis by more than that energy. Returns how many."""
        added = vectors
        # The second pass removes what round-off left of the old directions.
        for floor in (least_energy, 0.25):
            added = added - self.vectors @ (self.vectors.T @ (self.energy @ added))
            energies, directions = np.linalg.eigh(added.T @ (self.energy @ added))
            kept = energies > max(floor, 1e-14 * energies.max(initial=0))
            added = added @ (directions[:, kept] / np.sqrt(energies[kept]))
        self.vectors = np.hstack([self.vectors, added])
        return added.shape[1]

    def _lowest(self, count: int) -> tuple[np.ndarray, np.ndarray, bool]:
        """Subspace iteration. The flag says that there are no more modes."""
        width = count + count // 2 + _SPARE_VECTORS
        if complete := self.size <= width + _SPARE_VECTORS:
            trial = np.diag(1 / np.sqrt(self.energy.diagonal()))
        else:
            trial = np.random.default_rng(0).standard_normal((self.size, width))
            for _ in range(_ITERATIONS):
                self._check()
                trial = np.linalg.qr(self.flexibility(self.mass @ trial))[0]
        try:
            trial = trial @ np.linalg.inv(np.linalg.cholesky(trial.T @ (self.energy @ trial))).T
        except LinAlgError:
            raise InputError(
                "the rotor's stiffnesses lie too far apart to compute with. Check sizes and units"
            ) from None
        inverse_squares, directions = np.linalg.eigh(trial.T @ (self.mass @ trial))
        real = np.flatnonzero(inverse_squares > _MASSLESS * inverse_squares[-1])[::-1]
        frequencies = np.sqrt(np.maximum(1 / inverse_squares[real] - self._shift**2, 0))
        return frequencies, trial @ directions[:, real], complete or len(real) < count

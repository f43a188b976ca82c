"""Three explanations of a stretch: it is steady, its level steps, or its pattern changes.

Each is a regression on a trend, on the stretch's main sinusoids and on earlier values, which take up red
noise and whatever else obeys a linear recurrence. The errors are then nearly independent, as lagged vectors
are not, so the explanations can be compared by BIC: the lower the cost, the better.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy import fft

from ssa_core.decomposition.cycles import peak_position
from ssa_core.series import Floats

HIGHEST_DEGREE = 5
HIGHEST_ORDER = 24
MOST_SINUSOIDS = 6
MOST_SPLITS = 60


@dataclass(frozen=True, eq=False)
class Explanations:
    """A change may come no nearer than `margin` to either end of `values`."""

    values: Floats
    margin: int

    @cached_property
    def steady(self) -> float:
        """The cost of no change. The trend may bend and the cycles may grow, if they do so smoothly."""
        return self._unsplit(self._cleaned)

    def level_change(self) -> tuple[float, int]:
        """The cost and place of the best step. Step and recurrence are fitted in turn, from two starts."""
        rest = _unexplained(self._cleaned, self._terms)
        times = np.arange(len(rest))
        trials = []
        for weights in (np.ones(1), self._whitening(rest)[1]):
            for _ in range(2):
                position, height = _best_step(rest, weights, self.margin)
                cost, weights = self._whitening(rest - height * (times >= position))
            trials.append((cost, position, height))
        _, position, height = min(trials)
        step = (times >= position).astype(float)
        lasting = rest @ step / (_unexplained(step, self._terms) @ step)
        if lasting / height < 0.5:  # a jump that fades, like a flood
            return np.inf, position
        return self._unsplit(self._cleaned - height * step) + 2 * self._penalty, position

    def pattern_change(self) -> tuple[float, int]:
        """The cost and place of the best split into two regressions."""
        rows, fixed = self._rows(self._cleaned, self._terms), self._terms.shape[1]
        room = max(self.margin, fixed + 4)
        first, last = max(room - self._order, fixed + 4), len(rows) - room
        if last < first:
            return np.inf, 0
        splits = np.unique(np.linspace(first, last, MOST_SPLITS).astype(int))
        products = np.cumsum([block.T @ block for block in np.split(rows, splits)], axis=0)
        sides = np.stack([products[:-1], products[-1] - products[:-1]])
        widths = np.arange(fixed, rows.shape[1])
        costs = self._cost(_errors(sides)[..., fixed:].sum(axis=0), 2 * widths)
        costs[widths + 4 > np.minimum(splits, len(rows) - splits)[:, None]] = np.inf
        best, order = np.unravel_index(costs.argmin(), costs.shape)
        width = widths[order]
        early, late = (rows[:, -1] - rows[:, :width] @ _solved(side[best], width) for side in sides)
        split = first + int(np.cumsum(early**2 - late**2)[first - 1 : last].argmin())
        errors = np.concatenate([early[:split], late[split:]]) ** 2
        # Errors that are large where the values are, as in floods, make chance gains larger.
        leverage = np.square(np.linalg.qr(rows[:, :width])[0]).sum(axis=1)
        inflation = max(np.average(errors, weights=leverage) / errors.mean(), 1)
        return float(self._cost(errors.sum(), width * (1 + inflation)) + self._penalty), split + self._order

    def _unsplit(self, values: Floats) -> float:
        """The cost of one regression, with as many bends in its trend, and such drift, as pay their way."""
        fixed, times = self._terms.shape[1], self._terms[:, :1]
        drifts = times * self._terms[:, 2:]
        rows = self._rows(values, np.hstack([self._terms, drifts, times ** np.arange(2, HIGHEST_DEGREE + 1)]))
        products, bends = rows.T @ rows, fixed + drifts.shape[1]
        costs = []
        for width, count in product((fixed, bends), range(HIGHEST_DEGREE)):
            used = np.r_[:width, bends : bends + count, bends + HIGHEST_DEGREE - 1 : len(products)]
            errors = _errors(products[np.ix_(used, used)])[width + count :]
            costs.append(self._cost(errors, np.arange(width + count, len(used))).min())
        return min(costs)

    def _whitening(self, values: Floats) -> tuple[float, Floats]:
        """The cost of the best recurrence beside a line, and the weights that turn values into its errors."""
        rows = self._rows(values, self._terms[:, :2])
        products = rows.T @ rows
        costs = self._cost(_errors(products)[2:], np.arange(2, len(products)))
        return costs.min(), np.append(1, -_solved(products, 2 + int(costs.argmin()))[2:])

    def _cost(self, error: Floats, parameters: np.ndarray) -> Floats:
        count = len(self.values) - self._order
        return count * np.log(error / np.maximum(count - parameters, 1e-9)) + parameters * self._penalty

    def _rows(self, values: Floats, terms: Floats) -> Floats:
        """The terms, y(t−1), y(t−2) and so on, and last y(t)."""
        lagged = np.lib.stride_tricks.sliding_window_view(values, self._order + 1)
        return np.hstack([terms[self._order :], lagged[:, -2::-1], lagged[:, -1:]])

    @property
    def _order(self) -> int:
        return min(HIGHEST_ORDER, len(self.values) // 8, self.margin - 1)

    @property
    def _penalty(self) -> float:
        return np.log(len(self.values)) - 1

    @cached_property
    def _terms(self) -> Floats:
        """t, 1, and a cosine and a sine for each peak of the periodogram that stands out from red noise."""
        length = len(self.values)
        terms = np.vander(np.linspace(-1, 1, length), 2)
        size = 2 * fft.next_fast_len(2 * length, real=True)
        frequencies = fft.rfftfreq(size)
        free = frequencies > 2 / length
        for _ in range(min(MOST_SINUSOIDS, length // 12)):
            known = np.column_stack([terms, terms[:, 0] ** 2, np.roll(self.values, 1)])
            errors = _unexplained(self.values[1:], known[1:])
            power = np.abs(fft.rfft(errors, size)) ** 2
            peak = (power * free).argmax()
            if power[peak] < (np.log(length) + 1.5) * (errors @ errors):
                break
            frequency = peak_position(power, int(peak)) / size
            angles = 2 * np.pi * frequency * np.arange(length)
            terms = np.column_stack([terms, np.cos(angles), np.sin(angles)])
            free &= np.abs(frequencies - frequency) > 1.5 / length
        return terms

    @cached_property
    def _cleaned(self) -> Floats:
        """The values less their line, and less lone spikes, which would bend the recurrence on their side."""
        from scipy.ndimage import median_filter

        rest = _unexplained(self.values, self._terms)
        spikes = rest - median_filter(rest, 5, mode="nearest")
        spikes[np.abs(spikes) < 3 * np.diff(rest).std()] = 0
        return _unexplained(self.values - spikes, self._terms[:, :2])


def _best_step(values: Floats, weights: Floats, margin: int) -> tuple[int, float]:
    """The place and height of the step that, beside a line, best explains the filtered values."""
    filtered = np.convolve(values, weights, "valid")
    line = np.linalg.qr(np.vander(np.linspace(-1, 1, len(filtered)), 2))[0]
    allowed = slice(margin, len(values) - margin + 1)

    def with_each_step(vector: Floats) -> Floats:
        return np.cumsum(np.convolve(vector, weights[::-1])[::-1])[::-1][allowed]

    response = np.cumsum(np.pad(weights, (0, len(values) - len(weights))))
    energy = np.cumsum(response**2)[::-1][allowed] - sum(with_each_step(vector) ** 2 for vector in line.T)
    match = with_each_step(_unexplained(filtered, line))
    best = int(np.argmax(match**2 / energy))
    return margin + best, match[best] / energy[best]


def _errors(products: Floats) -> Floats:
    """The sums of squared errors of the last column, regressed on the first 0, 1, 2 … of the others."""
    return np.cumsum(np.linalg.cholesky(_definite(products))[..., -1, ::-1] ** 2, axis=-1)[..., ::-1]


def _solved(products: Floats, width: int) -> np.ndarray:
    """The coefficients of the last column, regressed on the first `width`."""
    return np.linalg.solve(_definite(products)[:width, :width], products[:width, -1])


def _unexplained(values: Floats, terms: Floats) -> Floats:
    return values - terms @ np.linalg.solve(_definite(terms.T @ terms), values @ terms)


def _definite(products: Floats) -> Floats:
    """Safe to factorise, even with fewer rows than columns, or the zero sine of period 2."""
    return products + 1e-13 * products.max() * np.eye(products.shape[-1])

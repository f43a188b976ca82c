"""Is a component trend, cycle or noise? The evidence from its spectrum.

The Fourier transform of the series, tapered by the weights wₜ, is exactly Σ σ·Û(f)·V̂(f): each component
owns a part of the periodogram. A cycle's part is a peak that noise would not reach. The noise's spectrum is
fitted to what the components accepted so far leave, so strong cycles do not hide weak ones.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from ssa_core.decomposition import Decomposition
from ssa_core.decomposition.averaging import diagonal_average, weights
from ssa_core.decomposition.result import scaled_values, triples_of
from ssa_core.grouping.background import FEWEST_BINS, Background, fit_background
from ssa_core.series import Floats
from ssa_core.timeaxis import duration

Kind: TypeAlias = Literal["trend", "cycle", "noise"]
Flags: TypeAlias = NDArray[np.bool_]

FALSE_ALARM = 0.01
FEWEST_CYCLES = 2.5
WORTH_KEEPING = 1.7


@dataclass(frozen=True)
class Evidence:
    """What one component looks like, and why."""

    kind: Kind
    period: float
    """The dominant period in steps; infinite for a slow component."""
    text: str


def evidence(decomposition: Decomposition) -> tuple[Evidence, ...]:
    """The evidence on each component, in their order."""
    d = decomposition
    length = len(d.series)
    short, long = sorted((d.window, length - d.window + 1))
    unit = d.singular_values.max() or 1.0
    energy = (d.singular_values / unit) ** 2
    size = fft.next_fast_len(max(2 * long, min(16 * long, 2**15)), real=True)
    frequency, sharp = np.array(
        [_peak(u.reshape(-1, d.window), v, size) for u, v in zip(d.eigenvectors.T, d.factor_vectors.T)]
    ).T
    peak = energy * sharp * short * long / (weights(length, d.window) ** 2).sum()
    slow = frequency < max(1 / max(short, 12), FEWEST_CYCLES / length)
    rest = scaled_values(d) / unit
    bins = np.unique(np.geomspace(1, max((length - 1) // 2, 1), 4000).round().astype(int))
    edge = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
    taper = np.sin(np.pi / 2 * np.minimum(edge / (0.1 * length), 1)) ** 2
    gain = np.ones(len(bins))
    kept = np.zeros(d.rank, bool)
    cycle = kept.copy()
    ratio = np.zeros(d.rank)
    for _ in range(8):
        usable = gain > 0.5
        if usable.sum() < FEWEST_BINS:
            break
        power = (np.abs(fft.rfft(taper * (rest - rest.mean(axis=1, keepdims=True)))[:, bins]) ** 2).sum(
            axis=0
        ) / (taper @ taper)
        noise = fit_background(bins[usable] / length, power[usable] / gain[usable] ** 2 + 1e-40)
        level = noise.level(frequency)
        floor = np.median(noise.level(np.linspace(0, 0.5, 21)))
        ratio = energy / long / level
        cycle |= (
            (peak / level > noise.threshold(frequency, FALSE_ALARM / length))
            & (ratio > WORTH_KEEPING)
            & (frequency >= FEWEST_CYCLES / length)
            & (~slow | (sharp > 0.5))
        )
        new = (cycle | slow & (energy / long / floor > WORTH_KEEPING + 4 * short / length)) & ~kept
        if not new.any():
            break
        kept |= new
        t = triples_of(d, np.flatnonzero(new) + 1)
        rest = rest - diagonal_average(t, d.window) / unit
        for u, v in zip(t.left.T, t.right.T):
            gain -= (
                np.abs(fft.rfft(u.reshape(-1, short) if d.window == short else v[None], length)[:, bins]) ** 2
            ).sum(axis=0) / short
    records = []
    for f, c, k, s, r in zip(frequency, cycle, kept, slow, ratio):
        period = np.inf if s and not c else float(1 / f)
        kind: Kind = "cycle" if c else "trend" if k else "noise"
        records.append(Evidence(kind, period, f"{kind.capitalize()}: {r:,.1f} times the noise."))
    return tuple(records)


def _peak(blocks: Floats, factor: Floats, size: int) -> tuple[float, float]:
    left = (np.abs(fft.rfft(blocks, size)) ** 2).sum(axis=0) * 2 / blocks.shape[1]
    right = np.abs(fft.rfft(factor, size)) ** 2 * 2 / len(factor)
    top = int((left * right).argmax())
    return top / size, min(left[top], 1) * min(right[top], 1)

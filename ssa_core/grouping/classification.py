"""Is a component trend, cycle or noise? The evidence from its spectrum.

A cycle has a peak that the noise, white or red, would not reach. The noise's spectrum is fitted to what the
accepted components leave, so the two are settled in turns. The first turn accepts generously: starting
from nothing, strong cycles would lift the fitted noise and hide each other.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ssa_core.decomposition import Decomposition
from ssa_core.grouping.background import Background
from ssa_core.grouping.spectra import Flags, Remainder, peaks_of, sides
from ssa_core.series import Floats
from ssa_core.timeaxis import calendar_periods, duration

Kind: TypeAlias = Literal["trend", "cycle", "noise"]

FALSE_ALARM = 0.005
"""The chance that noise has a peak, at any period, that passes for a cycle."""
EXPECTED_FALSE_ALARM = np.array([0, 0.0005, 0.003, 0.02])
"""The same at one harmonic, by the reasons to expect it: the calendar, and each other harmonic found."""
FEWEST_CYCLES = 2.5
"""What repeats less often than this in the whole series is trend. Twice is enough for a day, week or year."""
FIRST_ACCEPTED = 12
LONG_SERIES = 50_000
"""From this length on, peaks are too narrow to lift the fitted noise: a generous start only costs time."""
MOST_TURNS = 8


@dataclass(frozen=True)
class Evidence:
    """What one component looks like, and why."""

    kind: Kind
    period: float
    """The dominant period in steps; infinite for a slow component."""
    text: str


def evidence(decomposition: Decomposition) -> tuple[Evidence, ...]:
    """The evidence on each component, in their order."""
    rules, remainder = _Rules(decomposition), Remainder(decomposition)
    first = min(FIRST_ACCEPTED, rules.short // 3 + 1) if rules.length < LONG_SERIES else 1
    trend = np.arange(decomposition.rank) < first
    cycle = np.zeros_like(trend)
    for _ in range(MOST_TURNS):
        noise = remainder.background(trend | cycle)
        before = (trend, cycle)
        cycle = rules.cycles(noise, cycle)
        trend = rules.trend(noise, cycle)
        if np.array_equal(before, (trend, cycle)):
            break
    return rules.records(noise, trend, cycle)


class _Rules:
    """What sorts one decomposition's components, given the noise."""

    def __init__(self, decomposition: Decomposition) -> None:
        self.peaks = peaks_of(decomposition)
        self.length = len(decomposition.series)
        self.short, _ = sides(decomposition)
        self.frequency = np.maximum(self.peaks.frequency, 1 / self.length)
        self.index = decomposition.series.index[:1000]  # enough to tell the step
        self.seasons = 1 / np.array(calendar_periods(self.index))
        seasonal = self._near(self.seasons[self.seasons * self.length > 1.95])
        self.repeats = seasonal | (self.frequency * self.length >= FEWEST_CYCLES)
        self.slow = ~self.repeats | (self.frequency < 1 / max(self.short, 12))
        # Below this multiple of the noise, a component brings in more noise than signal.
        self.margin = 1.5 + 3 * self.short / self.length

    def cycles(self, noise: Background, known: Flags) -> Flags:
        worthwhile = self.peaks.energy > self.margin * noise.level(self.frequency)
        cycle = self.repeats & worthwhile & (self.peaks.height > self._threshold(noise, known))
        # A cycle longer than the window looks like trend, unless one of its components is a clean sinusoid.
        cycle &= ~self.slow | self._near(self.frequency[cycle & (self.peaks.sharpness > 0.5)])
        cycle |= worthwhile & self._partners(cycle)
        # A lone slow component is half a cycle, whose other half is mixed into the trend.
        company = (np.abs(self.frequency - self.frequency[cycle, None]) < 0.5 / self.short).sum(axis=0)
        return cycle & (~self.slow | (company > 1))

    def trend(self, noise: Background, cycle: Flags) -> Flags:
        """The smooth components among the leading ones, and any later one that stands out from red noise."""
        smooth = ~cycle & (self.slow | (self.frequency < min(6 / self.length, 1 / 16)))
        margin = self.margin * np.where(self.repeats, 2.5, 1.3)
        leading = np.logical_and.accumulate(cycle | smooth & (self.peaks.energy > margin * noise.typical))
        return smooth & (leading | (self.peaks.energy > 3 * self.margin * noise.level(self.frequency)))

    def records(self, noise: Background, trend: Flags, cycle: Flags) -> tuple[Evidence, ...]:
        level = noise.level(self.frequency)
        heights, needed = self.peaks.height / level, self._threshold(noise, cycle) / level
        records = []
        for i, energy in enumerate(self.peaks.energy):
            kind: Kind = "cycle" if cycle[i] else "trend" if trend[i] else "noise"
            period = np.inf if (self.slow[i] or trend[i]) and not cycle[i] else float(1 / self.frequency[i])
            if energy == 0:
                reason = "its singular value is zero"
            elif trend[i]:
                reason = f"it changes slowly, with {_times(energy / noise.typical)} the energy of noise"
            elif np.isinf(period):
                reason = (
                    f"it is slow, but has only {_times(energy / level[i])} the energy of equally slow noise"
                )
            else:
                reason = (
                    f"its peak at {duration(period, self.index)} is {_times(heights[i])} the noise there, "
                    f"and chance gives up to {_times(needed[i])}"
                )
                if cycle[i] != (heights[i] > needed[i]):
                    reason += "; but it " + ("completes a pair" if cycle[i] else "holds too little energy")
            records.append(Evidence(kind, period, f"{kind.capitalize()}: {reason}."))
        return tuple(records)

    def _threshold(self, noise: Background, known: Flags) -> Floats:
        """The height that makes a cycle. It is lower where a peak is expected, as fewer places are tried."""
        chance = np.full(len(known), FALSE_ALARM / self.length)
        for base in {*self.seasons, *self.frequency[known]}:
            multiple = np.round(self.frequency / base)
            harmonic = (multiple <= 6) & (np.abs(self.frequency - multiple * base) < 0.5 / self.length)
            found = np.unique(multiple[harmonic & known])
            reasons = len(found) - np.isin(multiple, found) + (base in self.seasons)
            if base in self.seasons or len(found) > 1:
                chance = np.maximum(chance, harmonic * EXPECTED_FALSE_ALARM[np.minimum(reasons, 3)])
        return noise.threshold(self.frequency, chance)

    def _near(self, frequencies: Floats) -> Flags:
        return np.abs(self.frequency - frequencies[:, None]).min(axis=0, initial=1) < 0.3 / self.length

    def _partners(self, cycle: Flags) -> Flags:
        """The other half of each pair, neighbour or not, of which only one half is a cycle yet."""
        partners = np.zeros_like(cycle)
        for member in np.flatnonzero(cycle & (self.frequency < 0.5 - 0.5 / self.short)):
            alike = np.abs(self.frequency - self.frequency[member]) < 0.5 / self.short
            if (alike & cycle).sum() % 2:
                gaps = np.where(alike & ~cycle, np.abs(self.peaks.energy / self.peaks.energy[member] - 1), 1)
                partners[gaps.argmin()] |= gaps.min() < 0.4
        return partners


def _times(ratio: float) -> str:
    return "over a million times" if ratio > 1e6 else f"{ratio:,.{1 if ratio < 100 else 0}f} times"

"""How well `suggest_groups` does on seeded synthetic series: python -m benchmarks.grouping [CASES]."""

import sys
import time

import numpy as np

import ssa_core as ssa
from ssa_core.decomposition.result import signal_of
from ssa_core.series import Floats

TOLERANCE = 1.2


def synthetic_case(seed: int) -> tuple[Floats, Floats, int]:
    """A signal (a trend and one to three cycles), the signal plus white noise, and a window."""
    random = np.random.default_rng(seed)
    length = int(random.integers(100, 600))
    steps = np.arange(length)
    x = steps / length
    shape = [x, x**2, np.expm1(2 * x) / 6, np.log1p(9 * x) / 2, np.tanh(6 * x - 3) / 2][random.integers(5)]
    signal = random.choice([0, 10, 100]) + random.choice([-1, 1]) * random.uniform(1, 10) * shape
    for period in np.exp(random.uniform(np.log(2.2), np.log(length / 6), random.integers(1, 4))):
        signal += random.uniform(0.5, 3) * np.sin(2 * np.pi * (steps / period + random.random()))
    noisy = signal + random.uniform(0.1, 1.5) * random.standard_normal(length)
    return signal, noisy, length // int(random.integers(2, 5))


def error_ratio(seed: int) -> float:
    """The proposal's RMSE against the true signal, over that of the best "first r components"."""
    signal, noisy, window = synthetic_case(seed)
    d = ssa.decompose(noisy, window, 25)
    parts = np.array([signal_of(d, number)[0] for number in range(1, d.rank + 1)])
    chosen = [number - 1 for numbers in ssa.suggest_groups(d).values() for number in numbers]
    best = np.linalg.norm(parts.cumsum(axis=0) - signal, axis=1).min()
    return float(np.linalg.norm(parts[chosen].sum(axis=0) - signal) / best)


def red_noise(seed: int, length: int, memory: float) -> Floats:
    """An AR(1) series with unit innovations: white noise if `memory` is 0, a random walk if it is 1."""
    values = np.random.default_rng(seed).standard_normal(length + 100)
    for step in range(1, len(values)):
        values[step] += memory * values[step - 1]
    return values[100:]


def finds_a_cycle(seed: int, memory: float) -> bool:
    length = (100, 200, 400)[seed % 3]
    return len(ssa.suggest_groups(ssa.decompose(red_noise(seed, length, memory), length // 2))) > 1


def time_share(length: int, window: int) -> float:
    """The proposal's CPU time over the decomposition's."""
    series = 10 + np.sin(2 * np.pi * np.arange(length) / 24) + red_noise(0, length, 0.7)
    start = time.process_time()
    d = ssa.decompose(series, window)
    middle = time.process_time()
    ssa.suggest_groups(d)
    return (time.process_time() - middle) / (middle - start)


def main(cases: int = 1000) -> None:
    seeds = range(10_000, 10_000 + cases)
    ratios = np.array([error_ratio(seed) for seed in seeds])
    print(f"| Measure ({cases:,} series each) | Result |\n|---|---|")
    print(f"| Error within {TOLERANCE} times the best truncation's | {np.mean(ratios <= TOLERANCE):.1%} |")
    print(f"| Median ratio of the two errors | {np.median(ratios):.2f} |")
    for name, memory in {
        "white noise": 0,
        "AR(1), φ = 0.7": 0.7,
        "AR(1), φ = 0.9": 0.9,
        "a random walk": 1,
    }.items():
        print(f"| A cycle found in {name} | {np.mean([finds_a_cycle(seed, memory) for seed in seeds]):.1%} |")
    for length in (20_000, 1_000_000):
        print(
            f"| Time over the decomposition's, N = {length:,}, L = 4,200 | {time_share(length, 4200):.0%} |"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

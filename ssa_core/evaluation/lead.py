"""Is the best model's lead more than noise?"""

import numpy as np

from ssa_core.series import Floats

SIGNIFICANCE = 0.05
FEWEST_STRETCHES = 3


def stretches(origins: int, spacing: int, horizon: int) -> float:
    """How many test stretches without overlap these origins are worth."""
    return 1 + (origins - 1) * min(spacing / horizon, 1)


def lead_p_value(differences: Floats, independent: float) -> float:
    """The two-sided p-value of a zero mean in two models' loss differences, one for each origin.

    This is Diebold and Mariano's test. With few origins their autocovariances cannot be estimated, so
    overlap is allowed for by counting only `independent` observations in Student's t.
    """
    from scipy.special import stdtr

    if np.ptp(differences) == 0:
        return float(differences[0] == 0)
    statistic = differences.mean() / differences.std() * np.sqrt(independent - 1)
    return float(2 * stdtr(independent - 1, -abs(statistic)))


def verdict(losses: dict[str, Floats], benchmark: str, spacing: int, horizon: int) -> str:
    """A few sentences on the winner, from each model's mean absolute error at each origin, best first."""
    if len(losses) < 2:
        return "There are no two models to compare."
    winner, second = list(losses)[:2]
    independent = stretches(len(losses[winner]), spacing, horizon)
    sentences = []
    for rival in [name for name in dict.fromkeys([second, benchmark]) if name in losses and name != winner]:
        differences = losses[rival] - losses[winner]
        if differences.mean() <= 0:
            sentences.append(f"It ties with {rival}")
            continue
        sentence = f"It is {_percent(differences.mean() / losses[rival].mean())} below that of {rival}"
        if independent >= FEWEST_STRETCHES:
            p = lead_p_value(differences, independent)
            chance = "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
            sentence += f", {'more than noise' if p < SIGNIFICANCE else 'which could be noise'} ({chance})"
        sentences.append(sentence)
    if independent < FEWEST_STRETCHES:
        sentences.append(
            f"That could be luck: it takes origins that span {FEWEST_STRETCHES} horizons or more to tell"
        )
    return ". ".join([f"{winner} has the lowest error", *sentences]) + "."


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "less than 1%"

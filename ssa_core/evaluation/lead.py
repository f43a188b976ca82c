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
    tested = independent >= FEWEST_STRETCHES
    rivals = [name for name in dict.fromkeys([second, benchmark]) if name in losses and name != winner]
    leads = [_lead(losses[winner], losses[name], name, independent if tested else None) for name in rivals]
    words = f"{winner} has the lowest error (MAE): {('; ' if tested else ' and ').join(leads)}."
    luck = f" That could be luck: it takes rolling origins over {FEWEST_STRETCHES} horizons or more to tell."
    return words if tested else words + luck


def _lead(best: Floats, rival: Floats, name: str, independent: float | None) -> str:
    share = 1 - best.sum() / rival.sum() if rival.any() else 0
    if share <= 0:
        return f"a tie with {name}"
    words = f"{share:.0%} below {name}" if share >= 0.01 else f"less than 1% below {name}"
    if independent is None:
        return words
    p = lead_p_value(rival - best, independent)
    chance = "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
    return f"{words}, which {'is more than' if p < SIGNIFICANCE else 'could be'} noise ({chance})"

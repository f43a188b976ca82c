"""What every forecaster returns."""

from dataclasses import dataclass

from ssa_core.series import Data


@dataclass(frozen=True, eq=False)
class Forecast:
    """Future values on the continued index: Series for one series, DataFrames for several.

    `lower` and `upper` bound the prediction interval, and are None where none was computed.
    `warnings` are sentences on why the forecast may mislead.
    """

    mean: Data
    lower: Data | None = None
    upper: Data | None = None
    warnings: tuple[str, ...] = ()

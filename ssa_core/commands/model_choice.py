"""The models that `--model` names, and the flags that set them up."""

import argparse
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ssa_core import models
from ssa_core.errors import SSAError, whole_number

if TYPE_CHECKING:
    from ssa_core.models.protocol import Model

FILTER = "SSA + "
_BASELINES = {
    "Holt-Winters": ("multiplicative",),
    "ARIMA": ("order", "seasonal_order"),
    "PAR": ("par_order", "select"),
}
FLAGS = {
    "AutoSSA": (),
    "SSA": ("window", "components", "method"),
    "Seasonal naive": (),
    **_BASELINES,
    **{FILTER + name: ("window", "components", *flags) for name, flags in _BASELINES.items()},
}
"""Each model, with the flags that are for it and not for all."""
_NAMES = "auto-ssa, ssa, holt-winters, arima, par, seasonal-naive, ssa+holt-winters, ssa+arima or ssa+par"


def add_model_arguments(parser: argparse.ArgumentParser, default: str) -> None:
    add = parser.add_argument_group("models").add_argument
    add("--model", action="append", type=_name, metavar="M", help=f"{_NAMES} ({default})")
    add("--period", type=int, metavar="S", help="steps in a season; 1 for none (default: detected)")
    add("--level", type=float, default=0.9, help="coverage of the prediction intervals (default: 0.9)")
    add("--log", action="store_true", help="fit to the logarithms, and map the forecasts back")
    add("--window", type=int, metavar="L", help="SSA's window (default: suggested)")
    add("--components", metavar="LIST", help="SSA's signal, such as 1-5,8; or harmonics, bds or clusters")
    add("--method", choices=["recurrent", "vector", "stable"], help="SSA's forecast (default: recurrent)")
    add("--multiplicative", action="store_true", default=None, help="Holt-Winters with a season that scales")
    add("--order", type=_numbers, metavar="p,d,q", help="ARIMA's order (default: chosen)")
    add("--seasonal-order", type=_numbers, metavar="P,D,Q,s", help="its seasonal order (default: chosen)")
    add("--par-order", type=_numbers, metavar="p", help="PAR's order, or one a season (default: chosen)")
    add("--select", choices=["pacf", "bic"], help="how PAR's orders are chosen (default: pacf)")


def chosen_names(arguments: argparse.Namespace, default: Sequence[str]) -> list[str]:
    """The models asked for. A flag that none of them takes is refused, not ignored."""
    from ssa_core.models.protocol import checked_level

    checked_level(arguments.level)
    if arguments.period is not None:
        whole_number(arguments.period, "period")
    names = list(dict.fromkeys(arguments.model or default))
    for owner, flags in FLAGS.items():
        for flag in flags:
            if getattr(arguments, flag) is not None and not any(flag in FLAGS[name] for name in names):
                raise SSAError(
                    f"--{flag.replace('_', '-')} does not apply to {' or '.join(names)}. "
                    f"Leave it out, or use --model {owner.lower()}."
                )
    return names


def model_named(name: str, flags: argparse.Namespace, period: int) -> "Model":
    """The model as the flags set it up, for a series with this `period`, given or detected."""
    from ssa_core.models.logged import Logged

    model = _plain(name.removeprefix(FILTER), flags, period)
    if name.startswith(FILTER):
        model = models.Filtered(model, flags.window, flags.components)
    return Logged(model) if flags.log else model


def _plain(name: str, flags: argparse.Namespace, period: int) -> "Model":
    match name:
        case "AutoSSA":
            return models.AutoSSA(flags.period)
        case "SSA":
            return models.SSA(flags.window, flags.components, method=flags.method or "recurrent")
        case "Holt-Winters":
            return models.HoltWinters(
                period, seasonal="multiplicative" if flags.multiplicative else "additive"
            )
        case "ARIMA":
            own_period = flags.period if flags.seasonal_order else period
            return models.Arima(flags.order, flags.seasonal_order, period=own_period)
        case "PAR":
            return models.PeriodicAR(period, flags.par_order, select=flags.select or "pacf")
    return models.SeasonalNaive(period)


def _name(text: str) -> str:
    """The model meant, whatever the case and hyphens; the names of the Python classes do too."""
    known = {_letters(name): name for name in FLAGS}
    if name := known.get(_letters(text).replace("periodicar", "par")):
        return name
    raise argparse.ArgumentTypeError(f"there is no model {text!r}. Use {_NAMES}")


def _letters(name: str) -> str:
    return re.sub(r"[-_ +]", "", name.lower())


def _numbers(text: str) -> Any:
    """One whole number, or a list of them."""
    try:
        numbers = [int(word) for word in text.strip("()").split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} must be whole numbers separated by commas") from None
    return numbers if len(numbers) > 1 else numbers[0]

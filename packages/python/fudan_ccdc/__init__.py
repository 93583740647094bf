"""Epidemic case forecasts. Each function runs one command of fudan-ccdc, and its arguments are that command's flags."""

from ._commands import alerts, compare, fit, forecast, score
from ._result import Result
from ._run import FudanCcdcError, FudanCcdcWarning, InputError

__all__ = [
    "FudanCcdcError", "FudanCcdcWarning", "InputError", "Result", "alerts", "compare", "fit", "forecast", "score"
]

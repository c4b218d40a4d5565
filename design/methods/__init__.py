"""Design calculations in plain Python. Each module that defines `METHOD` is one method."""

from design.methods.frame.errors import InputError
from design.methods.frame.registry import UnknownMethodError, all_methods, calculate, get_method
from design.methods.frame.result import Result
from design.methods.frame.works import WORKS

__all__ = [
    "WORKS",
    "InputError",
    "Result",
    "UnknownMethodError",
    "all_methods",
    "calculate",
    "get_method",
]

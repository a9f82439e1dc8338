from typing import Any

from numpy.typing import NDArray

from .basics import BoolArray, FloatArray, IntArray

def among(wanted: IntArray, keys: IntArray) -> BoolArray:
    """Whether each wanted id is one of the keys."""

def find(keys: IntArray, wanted: IntArray) -> IntArray:
    """The flat index of each wanted id among the keys, or -1. Of equal keys it is the last."""

def least_at_ends(ends: IntArray, values: FloatArray, counts: IntArray) -> BoolArray:
    """Which edges are among the ``counts[v]`` of least value at one of their ends v.

    Ties are scattered, so that equal vertices do not all choose the same partners.
    """

def least_in_rows(values: FloatArray, count: int) -> IntArray:
    """The columns of the ``count`` least values in each row. Of equal ones, the first win."""

def kd_order(points: FloatArray, leaf_size: int) -> IntArray:
    """An order in which each aligned run of ``leaf_size`` * 2^k points lies in a small box."""

def largest_magnitude(values: NDArray[Any]) -> int:
    """Of integers of any size; 0 if there are none."""

def exact_sum(values: NDArray[Any]) -> int:
    """Of a flat array of integers, without overflow."""

"""Point in, violated parity cuts out. docs/separation.md shows how to use them in a model."""

from .point import y_from_x
from .separator import ParityCut, Separator

__all__ = ["ParityCut", "Separator", "y_from_x"]

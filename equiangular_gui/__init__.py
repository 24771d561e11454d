"""Equiangular GUI: Gram–Schmidt with any angle you like, made visible.

The names that `equiangular_gui.numerics` and `equiangular_gui.formats` list in `__all__` are public.
Every other module is internal and may change.
"""

__version__ = "1.0.0"

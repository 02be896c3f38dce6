"""This package works with the twohop command of the same version."""

__version__ = "0.2.0"

"""Gives Python the constants of ``_columns.pxd``."""

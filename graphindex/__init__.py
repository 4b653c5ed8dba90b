"""An exact deduplication index for graphs and chemical compounds."""

__version__ = "1.0.0"

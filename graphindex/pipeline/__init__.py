"""Chunks of records through workers, in this process, in others or on Dask, to their keys."""

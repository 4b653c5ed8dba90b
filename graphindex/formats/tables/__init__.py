"""Rows and cells, for the formats that keep molecules or edges in a table."""

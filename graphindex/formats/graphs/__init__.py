"""The formats for graphs, one module each, and what they share."""

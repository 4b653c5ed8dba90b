"""The formats for molecules, one module each, and what they share."""

"""The steps behind the ignore words for molecules."""

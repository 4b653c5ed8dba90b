"""From a path to its sources: folders, archives, compression and text encodings."""

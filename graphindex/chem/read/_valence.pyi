# Only compiled code calls this module: see _valence.pxd.

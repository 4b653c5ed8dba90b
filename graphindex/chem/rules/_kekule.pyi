# Only compiled code calls this module: see _kekule.pxd.

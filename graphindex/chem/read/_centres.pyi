# Only compiled code calls this module: see _centres.pxd.

# Only compiled code calls this module: see _double_bonds.pxd.

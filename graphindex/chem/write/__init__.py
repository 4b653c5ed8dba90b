"""Molecules as SMILES and molfiles that read back to the same key."""

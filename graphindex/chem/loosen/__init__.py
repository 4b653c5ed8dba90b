"""The steps behind the ignore words for molecules.

Each takes a union of molecules (``model/unions.py``) and returns one, so that a whole pack costs a
few array operations and compiled loops. A step sees only what a certificate holds, does not depend
on the order of the atoms, and keeps the ids of the atoms that it keeps.
"""

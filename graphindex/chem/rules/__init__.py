"""The rules of identity: from a Structure, a molecule as written, to the rows of its Graph."""

"""Read, canonize in workers, store.

Nothing is imported here: ``streams`` needs no index, and should not pay for SQLAlchemy.
"""

"""What a Repository does: ingest, look up, loosen, verify, migrate and merge."""

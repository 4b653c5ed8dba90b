from index_support import engine, location, repo, small_chunks  # noqa: F401

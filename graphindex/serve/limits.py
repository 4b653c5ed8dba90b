"""What one request may ask for. The time for one graph and its size are chosen at start-up."""

BODY_BYTES = 32_000_000
QUERIES = 100_000  # in a batch
RECORDS = 1_000_000  # in the answer to a batch
PAGE = 1000  # groups in a page of duplicates, records in each of them, and orbits
PASTED = 500  # structures on the page, which draws each
SECONDS = 10.0  # for one graph, by default
BATCH_TIMEOUTS = 10  # a batch may take this many times as long as one graph
GRAPH = {"vertices": 1_000_000, "edges": 5_000_000}  # a few bytes of sparse6 can declare more
WORKERS = 16  # processes, by default

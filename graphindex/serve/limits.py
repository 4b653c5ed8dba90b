"""What requests may ask for. The time for one graph and its size are chosen at start-up."""

BODY_BYTES = 32_000_000
QUERIES = 100_000  # in a batch, and rows in an uploaded file
REGISTERED = 10_000  # structures in one request
RECORDS = 1_000_000  # in the answer to a batch
PAGE = 1000  # groups in a page of duplicates, records in each of them, and orbits
PASTED = 500  # structures on the page
PASTED_BYTES = 5_000_000
UNPACKED_BYTES = 200_000_000  # of an uploaded file
SECONDS = 10.0  # for one graph, by default
BATCH_TIMEOUTS = 10  # a batch or an upload may take this many times as long as one graph
GRAPH = {"vertices": 1_000_000, "edges": 5_000_000}  # a few bytes of sparse6 can declare more
WORKERS = 16  # processes, by default

# A request is large if it is past one of these two, or if its answer has many records.
SMALL_BODY_BYTES = 65_536
SMALL_QUERIES = 20
LARGE_AT_WORK = 4  # large requests that are worked on at once; this bounds memory
LARGE_OPEN = 64  # those, with the ones that send, wait or receive; this bounds temporary files
STALL_SECONDS = 30.0  # a client that sends or reads nothing for so long is dropped
SHUTDOWN_SECONDS = 5  # for the requests in progress, after Ctrl-C or SIGTERM

"""``python -m graphindex`` is the ``graphindex`` command."""

from graphindex.cli import main

if __name__ == "__main__":
    main()

"""What the layers pass to each other: graphs and packs of them, atoms and marks, labels, bytes."""

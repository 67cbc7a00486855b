"""Read text as people save it: its encodings, its cells and its literals."""

"""Text, cells and arrays, as people save them."""

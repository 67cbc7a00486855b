"""Tools that every package needs: atomic writes, checks of arguments, seeds and digests."""

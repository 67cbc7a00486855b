"""The steps of ``solve``."""

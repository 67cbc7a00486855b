"""The config: its keys, its files and its checks."""

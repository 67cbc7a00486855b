"""One module a workflow rule: read, call the library, write."""

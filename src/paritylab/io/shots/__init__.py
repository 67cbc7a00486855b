"""Read users' shots from files, tables and the results of other libraries."""

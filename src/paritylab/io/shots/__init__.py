"""Users' files and tables of shots."""

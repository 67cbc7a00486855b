"""What every study shares: intervals, claims and first hits."""

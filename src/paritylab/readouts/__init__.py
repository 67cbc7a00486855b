"""Stream a user's readouts from the files that devices and scripts write."""

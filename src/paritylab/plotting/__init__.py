"""The style of every figure, and the panels that studies share."""

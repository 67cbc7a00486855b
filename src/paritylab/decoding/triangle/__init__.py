"""The decoders that need the full triangle, and faster kernels of the others for the triangle."""

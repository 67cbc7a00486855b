"""Several decoders on the same shots, beside a control with no device."""

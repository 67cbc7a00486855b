"""From readouts back to logical states. ``decoder`` says what a decoder is."""

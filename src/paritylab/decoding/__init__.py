"""Decode readouts into logical states. The module ``decoder`` defines what a decoder is."""

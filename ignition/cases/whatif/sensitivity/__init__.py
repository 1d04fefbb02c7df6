"""The inputs, ranked by their effect."""

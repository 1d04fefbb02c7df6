"""Figures. Each takes and returns an Axes."""

"""Quantities typed with their units."""

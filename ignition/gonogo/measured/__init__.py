"""Thresholds and function times that were measured, item by item."""

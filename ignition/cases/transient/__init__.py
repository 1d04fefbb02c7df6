"""A body followed in time."""

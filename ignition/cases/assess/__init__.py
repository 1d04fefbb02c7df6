"""A case's probabilities, beside its tests."""

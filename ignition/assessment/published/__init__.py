"""Published figures, computed afresh."""

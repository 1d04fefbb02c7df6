"""Published figures and closed forms, computed afresh."""

"""Material records."""

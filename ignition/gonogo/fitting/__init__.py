"""Maximum likelihood for go/no-go shots, and the classical confidence limits."""

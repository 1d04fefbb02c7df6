"""Drift over lots or with age, and the range over which a requirement is still shown."""

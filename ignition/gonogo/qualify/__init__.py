"""The verdict on a requirement."""

"""Rules that choose the next level, each written once over a batch of tests."""

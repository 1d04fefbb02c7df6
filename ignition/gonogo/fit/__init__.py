"""A test's curve and its limits."""

"""How many items to fire."""

"""A case with some of its numbers changed."""

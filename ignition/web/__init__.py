"""The page: a thin front on the same functions as the commands."""

"""How warm a package may be shipped."""

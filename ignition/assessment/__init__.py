"""A case or a log in, a result out."""

"""Cases, material records, shot logs and other tables, with their units."""

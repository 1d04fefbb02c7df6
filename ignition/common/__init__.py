"""What every subject uses, and what knows none: errors, warnings, options, files, numbers, units and tables."""

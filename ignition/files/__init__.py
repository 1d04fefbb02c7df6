"""What users' files mean: one module or folder a subject."""

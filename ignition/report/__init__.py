"""Results as terminal text, HTML, figures, JSON and CSV."""

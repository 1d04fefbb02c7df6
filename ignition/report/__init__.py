"""How any result is shown: as terminal text, HTML, figures and JSON. It knows no subject."""

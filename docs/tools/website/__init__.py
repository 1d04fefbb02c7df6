"""The Sphinx extensions that make a site of the Markdown and the notebooks, as they stand in the repository."""

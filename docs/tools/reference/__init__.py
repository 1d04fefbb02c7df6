"""One file for each page of the reference. Its `page()` gives the paragraphs, in Markdown."""

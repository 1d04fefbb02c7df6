"""A file in, cells out: encodings, separators, workbooks, headings, numbers and dates. It knows no subject."""

"""The book's figures and diagrams, in matplotlib."""

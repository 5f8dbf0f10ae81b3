"""Chapter 9: optimising a kit for reliability."""

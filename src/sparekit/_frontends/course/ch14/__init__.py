"""Chapter 14: from field data to a kit."""

"""Chapter 11: spares that age."""

"""Chapter 2: the approximate method."""

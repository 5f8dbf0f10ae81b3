"""Chapter 0: reliability and redundancy."""

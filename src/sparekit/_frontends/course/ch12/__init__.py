"""Chapter 12: fleets."""

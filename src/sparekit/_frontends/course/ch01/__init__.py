"""Chapter 1: kits, strategies and sufficiency."""

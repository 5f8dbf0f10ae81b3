"""Chapter 13: simulating a maintained system."""

"""Chapter 3: optimising a kit for sufficiency."""

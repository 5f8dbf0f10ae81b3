"""Chapter 4: describing structure with logic and probability."""

"""Chapter 10: group and multi-level kits."""

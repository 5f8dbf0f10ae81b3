"""Chapter 7: the exact method under continuous replenishment."""

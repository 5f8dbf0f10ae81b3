"""Chapter 8: the exact method under replenishment by level."""

"""Chapter 5: the exact method under periodic replenishment."""

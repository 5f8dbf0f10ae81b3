"""Chapter 6: the exact method with emergency deliveries."""

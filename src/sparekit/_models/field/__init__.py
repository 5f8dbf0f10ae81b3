"""From records of failures to rates, life distributions and kits (chapter 14)."""

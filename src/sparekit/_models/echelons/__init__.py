"""Group and multi-level kits: a tree of stores, each reordering one for one (chapter 10)."""

"""A fleet of like sites, served by one centre (chapter 12)."""

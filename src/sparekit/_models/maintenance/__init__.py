"""The discrete-event model of a maintained system (chapter 13)."""

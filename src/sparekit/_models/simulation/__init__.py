"""An event simulator. It shares the descriptions with the chains, and none of their rules."""

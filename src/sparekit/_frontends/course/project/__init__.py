"""The course project: from a failure log and a block diagram to a defended kit."""

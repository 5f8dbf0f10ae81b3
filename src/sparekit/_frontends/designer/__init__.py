"""The kit designer. Only `list_editor`, `goal_panel` and `widget` know of ipywidgets."""

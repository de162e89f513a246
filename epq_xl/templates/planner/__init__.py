"""The planner, in its add-in and its no-install edition. Each module writes one sheet."""

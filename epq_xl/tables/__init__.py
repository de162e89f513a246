"""Cells to problems. Formulas, buttons and the command all read a table through this code."""

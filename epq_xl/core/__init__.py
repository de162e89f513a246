"""The mathematics. It knows nothing of cells, files or spreadsheets."""

"""Files to grids of cells, and rows of cells to files."""

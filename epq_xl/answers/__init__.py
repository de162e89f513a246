"""Problems to the rows of cells that answer them. A problem that fails on the way keeps its reason."""

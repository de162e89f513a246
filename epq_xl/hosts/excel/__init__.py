"""Excel for Windows: an add-in whose VBA calls Python through xlwings's DLL and COM server."""

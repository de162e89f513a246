"""What each spreadsheet needs in order to reach the cell functions and the buttons."""

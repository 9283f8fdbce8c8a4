"""People's tables: rosters and answers as spreadsheets save them, and results as spreadsheets open them."""

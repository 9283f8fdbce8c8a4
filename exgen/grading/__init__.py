"""Reading answers, marking them and reporting the marks."""

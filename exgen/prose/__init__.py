"""An author's Markdown, LaTeX and Jinja, turned into a tree of plain data that no renderer can mistake for markup."""

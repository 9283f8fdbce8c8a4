"""`python -m exgen`, for when the command is not on the path."""

from exgen.cli import main

if __name__ == "__main__":
    main()

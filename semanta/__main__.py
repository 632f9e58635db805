"""`python -m semanta` is the `semanta` command."""

from semanta.cli.app import main

if __name__ == "__main__":
    main()

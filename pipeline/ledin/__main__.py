"""`python -m ledin` is the same as `ledin`."""

from ledin.cli import main

if __name__ == "__main__":
    main()

"""`python -m twinline`."""

from twinline.cli.main import main

if __name__ == "__main__":
    main()

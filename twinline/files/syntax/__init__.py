"""Text, TOML and CSV as users save them, whatever they describe."""

"""How a shot is shown and saved: its table, its report and its folder."""

"""From two typed names to ranked, explained links."""

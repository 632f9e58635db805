"""The user's judgements: possible matches, decisions and accepted links."""

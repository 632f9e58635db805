"""From files to statements and records. Each file is read on its own."""

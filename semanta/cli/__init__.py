"""The command line: parse a request, call the workspace, render the result."""

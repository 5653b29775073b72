"""One module per command, each with `execute(arguments) -> exit status`."""

class InputError(ValueError):
    """A file, an argument or a setting cannot be used. The message is one line that names the cause."""

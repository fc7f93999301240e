"""From a file, text, an upload or a DataFrame to a sheet of text cells."""

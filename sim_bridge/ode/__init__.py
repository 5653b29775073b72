"""Only a name that stored runs and bags record."""

"""The application: command line, runners and reports."""

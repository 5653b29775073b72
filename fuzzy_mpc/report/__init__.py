"""The reports: single HTML files that work offline."""

"""The kinds of file that this app loads and exports."""

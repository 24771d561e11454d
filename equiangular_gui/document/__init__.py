"""The state of the application as frozen values, and its files. Internal."""

"""The Fleet panel and its commands."""

"""What a drawing tool does to the things in a site. It knows nothing of the window."""

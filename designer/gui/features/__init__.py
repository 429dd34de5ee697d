"""The commands that each feature offers on a workspace. The shell arranges them in menus."""

"""Whether a proposed design may replace the open one."""

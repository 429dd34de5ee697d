"""The things on the canvas that can be selected, and what dragging or typing does to each."""

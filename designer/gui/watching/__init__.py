"""The whole fleet driving on the canvas, with a clock that can be dragged."""

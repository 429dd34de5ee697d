"""The guided import of racks, from a drawing or from a table of locations."""

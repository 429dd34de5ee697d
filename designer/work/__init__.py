"""A site's own picks and put-aways, routed trip by trip, and what would shorten them."""

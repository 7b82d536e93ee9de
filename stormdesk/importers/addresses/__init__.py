"""Reading address points and street ranges, as counties, the Census Bureau and OpenStreetMap publish them."""

"""Reading road maps: OpenStreetMap PBF and XML, GraphML from OSMnx, and the Census Bureau's TIGER edges."""

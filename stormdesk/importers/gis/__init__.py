"""Reading the layers that a GIS publishes: shapefiles, GeoJSON and tables, in any projection."""

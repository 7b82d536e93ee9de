"""HTTP: one client, and the feeds, ArcGIS layers and downloads that use it."""

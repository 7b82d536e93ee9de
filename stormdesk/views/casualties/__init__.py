"""What is shown of multiple-victim incidents: in the Casualties view, on the map and the wall, and on paper."""

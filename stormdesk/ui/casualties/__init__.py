"""The Casualties view. It draws what `views/casualties` gives."""

"""Reading tables and text from XML and HTML."""

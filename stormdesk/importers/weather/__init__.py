"""National Weather Service alerts: reading them, and choosing those that concern the district."""

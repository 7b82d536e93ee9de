"""What the Review view shows: findings, duties, ratings, the overview and corrective actions."""

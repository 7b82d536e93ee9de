"""A storm looked back on: when and where its calls came, and what held them up."""

"""Sharing operations through a PostgreSQL server. psycopg and keyring are imported only once one is used."""

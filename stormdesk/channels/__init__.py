"""With the hub, the only code that uses the network. It opens no connection that a person has not asked for."""

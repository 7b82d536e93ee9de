"""What the Due pane shows, and what its buttons and its key do."""

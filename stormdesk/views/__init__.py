"""What is shown, with no Qt: the window, the command line and the reports all take it from here."""

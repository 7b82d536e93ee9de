"""Work by area: which waiting calls a unit takes next, and in what order it drives them."""

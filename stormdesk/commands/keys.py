"""The window's own keys, by their menu items' words. The menus bind these, and the quick card prints them."""

WINDOW_KEYS = {
    "Help": "F1",
    "Command bar": "F2",
    "Stack": "F3",
    "Working or Finished": "F4",
    "Units": "F5",
    "Due": "F6",
    "Call and forms": "F7",
    "Casualties, and its tabs": "F8",
    "Night or day colors": "F9",
    "Deal with the duty in hand": "F10",
    "Map": "Ctrl+Shift+M",
    "Crews": "Ctrl+Shift+A",
    "Review, and its tabs": "Ctrl+Shift+R",
    "Storm or Log": "Ctrl+L",
    "Stack by priority, street or town": "Ctrl+Shift+G",
    "Search": "Ctrl+F",
    "Larger text": "Ctrl+=",
    "Smaller text": "Ctrl+-",
    "Usual text": "Ctrl+0",
}

"""A few made-up norms and prices, to show how rates are analysed. They are no department's."""

# Resource: kind, unit, price and haulage.
STARTER_RESOURCES = {
    "Skilled labour": ("labour", "day", 1100, 0),
    "Unskilled labour": ("labour", "day", 800, 0),
    "Cement": ("material", "tonne", 16_000, 900),
    "Sand": ("material", "m3", 2200, 600),
    "Stone": ("material", "m3", 1500, 450),
    "Gabion wire": ("material", "kg", 130, 0),
    "Excavator": ("equipment", "h", 3200, 0),
}
# Code: output, small tools, and the quantity of each resource.
STARTER_NORMS = {
    "excavation": (100, 3, {"Unskilled labour": "30", "Excavator": "7"}),
    "backfill": (1, 3, {"Unskilled labour": "0.5"}),
    "gabion": (
        1,
        3,
        {"Skilled labour": "0.5", "Unskilled labour": "1.2", "Stone": "1.1", "Gabion wire": "14"},
    ),
    "stone-masonry": (
        1,
        0,
        {
            "Skilled labour": "1.4",
            "Unskilled labour": "4",
            "Cement": "0.15",
            "Sand": "0.4",
            "Stone": "1.1",
        },
    ),
}

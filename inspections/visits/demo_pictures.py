"""Drawn stand-ins for photos and sketches."""

import io
import random
from typing import Any

from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 800, 600


def scene(chance: random.Random, *, has_defect: bool) -> bytes:
    """Draw a hillside, a wall and a road, with the words MADE UP."""
    image = Image.new("RGB", (WIDTH, HEIGHT), "#c9dfec")
    pen = ImageDraw.Draw(image)
    for colour, top in [("#93b0a4", 110), ("#5f8a5a", 200), ("#476f43", 290)]:
        ridge = [(x, top - x // 7 + chance.randrange(-25, 25) + 60) for x in range(0, 801, 80)]
        pen.polygon([*ridge, (WIDTH, HEIGHT), (0, HEIGHT)], fill=colour)
    left = chance.randrange(120, 320)
    scar = [
        (left, 400),
        (left + 110, chance.randrange(220, 270)),
        (left + 230, 280),
        (left + 340, 400),
    ]
    pen.polygon(scar, fill="#a88a63")
    for row in range(3):
        for x in range(left - 40 + 25 * (row % 2), left + 340, 55):
            y = 385 + 32 * row + (chance.randrange(10) if has_defect else 0)
            grey = chance.randrange(135, 175)
            pen.rectangle([x, y, x + 53, y + 30], fill=(grey, grey, grey - 8), outline="#4d4d4d")
    pen.rectangle([0, 480, WIDTH, HEIGHT], fill="#55595c")
    for x in range(20, WIDTH, 130):
        pen.line([(x, 545), (x + 70, 545)], fill="#e8e8e0", width=5)
    if has_defect:
        crack = [(left + 150 + chance.randrange(-14, 14), y) for y in range(370, 590, 22)]
        pen.line(crack, fill="#1b1b1b", width=5)
    pen.text((18, 14), "MADE UP", fill="#16302e", font=ImageFont.load_default(30))
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=70)
    return buffer.getvalue()


def _stroke(chance: random.Random, colour: str, *corners: tuple[int, int]) -> dict[str, Any]:
    points = [[x + chance.randrange(-5, 6), y + chance.randrange(-5, 6)] for x, y in corners]
    return {"colour": colour, "points": points}


def front_sketch(chance: random.Random) -> list[dict[str, Any]]:
    crack = chance.randrange(320, 680)
    return [
        _stroke(chance, "green", (60, 250), (260, 120), (520, 70), (760, 130), (940, 260)),
        _stroke(chance, "black", (180, 460), (200, 290), (800, 290), (820, 460)),
        _stroke(chance, "black", (190, 375), (810, 375)),
        _stroke(chance, "black", (40, 460), (960, 460)),
        _stroke(chance, "black", (40, 540), (960, 540)),
        _stroke(
            chance, "red", (crack, 290), (crack + 25, 340), (crack - 10, 390), (crack + 15, 455)
        ),
    ]


def section_sketch(chance: random.Random) -> list[dict[str, Any]]:
    return [
        _stroke(chance, "green", (40, 570), (190, 440)),
        _stroke(chance, "black", (190, 440), (500, 440)),
        _stroke(chance, "black", (500, 460), (520, 300), (570, 300), (600, 460), (500, 460)),
        _stroke(chance, "green", (570, 300), (760, 160), (950, 60)),
        _stroke(chance, "red", (600, 400), (730, 350), (820, 250), (850, 115)),
        _stroke(chance, "blue", (640, 370), (790, 280), (950, 200)),
    ]

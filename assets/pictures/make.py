#!/usr/bin/env python3
"""Drives the real program in tmux and draws its screen as SVG.

Usage: assets/pictures/make.py [PATH-TO-TURNSTILE]    (default: target/release/turnstile)
"""

import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
COLUMNS, ROWS = 112, 32
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 18, 12
BACKGROUND, FOREGROUND = "#161b22", "#dce3ea"
PALETTE = ["#484f58", "#ff7b72", "#56d364", "#e3b341", "#79c0ff", "#d2a8ff", "#56d4dd", "#dce3ea"]

# Each picture: the model, the lines typed after `:`, then single keys.
PICTURES = {
    "proof.svg": (
        "bridge.eventb",
        ["auto all", "goto m2/ML_out_1/inv2_4/INV", "prune all", "MON axm2_2 inv2_4 inv2_5 grd1", "IMP_R",
         "IMP_L inv2_4", "AND_L", "AND_R", "HYP", 'EQ_LR "a = 0"', "ARI goal with 1 = 0"],
        ["r", "Down"],
    ),
    "counterexample.svg": ("m2-unsplit.eventb", ["auto all", "goto m2/ML_out/inv2_3/INV"], ["Escape"]),
}

# Fonts leave gaps between box-drawing characters, so those are drawn as strokes from the cell's centre.
STROKES = {
    "─": "lr", "│": "ud", "╭": "rd", "╮": "ld", "╰": "ru", "╯": "lu", "├": "udr", "└": "ur",
    "━": "lr", "┃": "ud", "┏": "rd", "┓": "ld", "┗": "ru", "┛": "lu", "█": "ud",
}
WEIGHTS = {**dict.fromkeys("━┃┏┓┗┛", 2), "█": 5}
PLAIN = {"colour": FOREGROUND, "bold": False, "dim": False, "reverse": False, "underline": False}
SWITCHES = {1: {"bold": True}, 2: {"dim": True}, 4: {"underline": True}, 7: {"reverse": True}, 0: PLAIN,
            22: {"bold": False, "dim": False}, 24: {"underline": False}, 27: {"reverse": False},
            39: {"colour": FOREGROUND}, **{30 + n: {"colour": colour} for n, colour in enumerate(PALETTE)}}


def capture(binary, model, lines, keys):
    """The screen, with its colour codes, after the input has been typed."""
    with tempfile.TemporaryDirectory() as home:
        shutil.copy(HERE.parent / "examples" / model, home)
        environment = {"PATH": os.environ["PATH"], "HOME": home, "LANG": "C.UTF-8"}

        def tmux(*arguments):
            command = ["tmux", "-u", "-S", f"{home}/tmux", *arguments]
            return subprocess.run(command, env=environment, check=True, capture_output=True, encoding="utf-8").stdout

        def settled():
            before = None
            while (now := tmux("capture-pane", "-p", "-e")) != before or not now.strip():
                before = now
                time.sleep(0.5)
            return now

        tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), "-c", home, binary, model)
        try:
            settled()
            for line in lines:
                tmux("send-keys", "-l", f":{line}\r")
                settled()
            tmux("send-keys", *keys)
            return settled()
        finally:
            tmux("kill-server")


def cells(screen):
    """Every character with its row, column and style."""
    style = PLAIN
    for row, line in enumerate(screen.splitlines()):
        column = 0
        for codes, character in re.findall(r"\x1b\[([\d;]*)m|(.)", line):
            if character:
                yield row, column, character, style
                column += 1
                continue
            codes = re.sub(r"^38;5;([0-7])$", r"3\1", codes)
            for code in codes.split(";"):
                style = {**style, **SWITCHES.get(int(code or 0), {})}


def draw(screen):
    fills, strokes, texts = [], {}, {}
    for row, column, character, style in cells(screen):
        x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
        colour, opacity = style["colour"], 0.55 if style["dim"] else 1
        if style["reverse"]:
            fills.append(f'<rect x="{x:.1f}" y="{y}" width="{CELL_WIDTH + 0.6}" height="{CELL_HEIGHT}" fill="{colour}"/>')
            colour = BACKGROUND
        if character in STROKES:
            across, down = CELL_WIDTH / 2, CELL_HEIGHT / 2
            moves = {"l": f"h{-across}", "r": f"h{across}", "u": f"v{-down}", "d": f"v{down}"}
            pen = f'stroke="{colour}" opacity="{opacity}" stroke-width="{WEIGHTS.get(character, 1)}"'
            strokes.setdefault(pen, []).extend(f"M{x + across:.1f} {y + down}{moves[way]}" for way in STROKES[character])
        elif character != " ":
            weight = "bold" if style["bold"] else "normal"
            pen = f'y="{y + 13}" fill="{colour}" opacity="{opacity}" font-weight="{weight}"'
            texts.setdefault(pen, []).append((f"{x:.1f}", character))
    width, height = round(COLUMNS * CELL_WIDTH) + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">',
        f'<rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>',
        *fills,
        *(f'<path {pen} d="{"".join(path)}"/>' for pen, path in strokes.items()),
        *(f'<text x="{" ".join(x for x, _ in run)}" {pen}>{html.escape("".join(c for _, c in run))}</text>'
          for pen, run in texts.items()),
        "</svg>\n",
    ])


if __name__ == "__main__":
    program = Path(sys.argv[1] if len(sys.argv) > 1 else HERE.parents[1] / "target/release/turnstile").resolve()
    for name, picture in PICTURES.items():
        (HERE / name).write_text(draw(capture(str(program), *picture)), encoding="utf-8")
        print(HERE / name)

/* Arrays: a sliding puzzle. The blank, which is 0, changes places with a neighbour. */
#ifndef COLUMNS
#define COLUMNS 5
#endif
#define CELLS (2 * COLUMNS)

byte board[CELLS], blank;

inline slide(from) {
  board[blank] = board[from];
  blank = from;
  board[blank] = 0
}

active proctype player() {
  d_step {
    do
    :: blank < CELLS -> board[blank] = blank; blank++
    :: else -> break
    od;
    blank = 0
  };
  do
  :: d_step { blank % COLUMNS > 0 -> slide(blank - 1) }
  :: d_step { blank % COLUMNS < COLUMNS - 1 -> slide(blank + 1) }
  :: d_step { blank >= COLUMNS -> slide(blank - COLUMNS) }
  :: d_step { blank < COLUMNS -> slide(blank + COLUMNS) }
  :: assert(board[blank] == 0)
  od
}

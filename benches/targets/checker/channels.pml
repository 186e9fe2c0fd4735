/* Channels: bits pass through a pipeline of buffers, each with a number that shows their order. */
#ifndef ROOM
#define ROOM 3
#endif
#define STAGES 2
#define NUMBERS 8

chan link[STAGES + 1] = [ROOM] of { byte, bit };

active [STAGES] proctype stage() {
  byte number;
  bit data;
  do
  :: link[_pid] ? number, data;
     link[_pid + 1] ! number, data
  od
}

active proctype source() {
  byte number;
  do
  :: if
     :: link[0] ! number, 0
     :: link[0] ! number, 1
     fi;
     number = (number + 1) % NUMBERS
  od
}

active proctype sink() {
  byte number, expected;
  do
  :: link[STAGES] ? number, _;
     assert(number == expected);
     expected = (expected + 1) % NUMBERS
  od
}

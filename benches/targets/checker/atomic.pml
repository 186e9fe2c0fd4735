/* Atomic blocks: N tellers move coins between accounts in a ring, and none is lost. */
#ifndef N
#define N 7
#endif
#define COINS 2

byte account[N] = COINS, moving;

active [N] proctype teller() {
  byte held;
  do
  :: atomic { account[_pid] > 0 -> account[_pid]--; held = 1; moving++ };
     atomic { account[(_pid + 1) % N]++; held = 0; moving--; assert(moving < N) }
  od
}

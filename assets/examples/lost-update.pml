/* N clerks add one to a total, each in two steps. An update can be lost.
   With -D LOCKED they take turns, and all is well. */

#ifndef N
#define N 2
#endif

byte total, done;
bool busy;

active [N] proctype clerk() {
  byte seen;
#ifdef LOCKED
  atomic { !busy -> busy = true };
#endif
  seen = total;
  total = seen + 1;
  busy = false;
  done++
}

active proctype auditor() {
  done == N;
  printf("the total is %d\n", total);
  assert(total == N)
}

ltl finishes { <> (done == N) }

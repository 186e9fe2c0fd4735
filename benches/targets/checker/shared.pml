/* Shared variables: N processes queue for a critical section by taking tickets. */
#ifndef N
#define N 4
#endif
#define TICKETS 4

byte next, serving, inside;
bool busy;

active [N] proctype customer() {
  byte ticket, seen;
  do
  :: d_step { !busy -> busy = true };
     seen = next;
     ticket = seen;
     next = (seen + 1) % TICKETS;
     busy = false;
     serving == ticket;
     inside++;
     assert(inside == 1);
     inside--;
     serving = (ticket + 1) % TICKETS
  :: seen = serving
  od
}

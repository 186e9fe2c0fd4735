/* A caller may hang up at any time. If the exchange has just put the call
   through, each then waits for the other. */

mtype = { dial, connect, hangup, cleared };

chan up = [1] of { mtype };
chan down = [1] of { mtype };
bool talking;

active proctype caller() {
  do
  :: up!dial;
     if
     :: down?connect -> talking = true; talking = false
     :: skip            /* gives up waiting */
     fi;
     up!hangup;
     down?cleared
  od
}

active proctype exchange() {
end:
  do
  :: up?dial -> down!connect
  :: up?hangup -> down!cleared
  od
}

ltl calls_end { [] (talking -> <> !talking) }

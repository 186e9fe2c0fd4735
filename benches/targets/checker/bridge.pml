/* The states, steps and invariants of the bridge's m1, with the abstract n carried along. */
#define D 1000
#define SAFE assert(n >= 0 && n <= D && a >= 0 && b >= 0 && c >= 0 && a + b + c == n && (a == 0 || c == 0))

short a, b, c, n;

active proctype bridge() {
  do
  :: d_step { a + b < D && c == 0 -> a++; n++; SAFE }
  :: d_step { c > 0 -> c--; n--; SAFE }
  :: d_step { a > 0 -> a--; b++; SAFE }
  :: d_step { b > 0 && a == 0 -> b--; c++; SAFE }
  od
}

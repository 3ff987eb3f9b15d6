"""The mathematics of T(n) = Σ(k=1..n) f(k)·x^k·w(hk+r)^s, in exact arithmetic and without I/O."""

\\ P1 and P2 of the k-Fibonacci numbers for m = 0..100, as CSV, by the recursion of Adegoke's Theorem 3. It proves nothing.
\\ top[m + 1] is k^(m+1) * P2(m,0), and P1(m,n) = P2(m,n+1).
n; k;
{
  my(last = 100, top = vector(last + 1), file = fileopen("letters.csv", "w"));
  for(m = 0, last,
    my(row = binomial(m), P2);
    top[m + 1] = k^m - sum(j = 0, m - 1, row[j + 1] * (2^(m - j) + k) * k^(m - j - 1) * top[j + 1]);
    P2 = Polrev(vector(m + 1, j, row[j] * top[m - j + 2] * k^(j - 1)), n);
    filewrite(file, Str(m, ",(", subst(P2, n, n + 1), ")/k^", m + 1, ",(", P2, ")/k^", m + 1)));
  fileclose(file);
}
quit

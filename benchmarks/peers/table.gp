\\ Lines of m, power, P1, P2 for the Fibonacci numbers and m = 0..1000, from two series divisions.
top = 1000;
z = exp(y + O(y^(top + 1)));
inverse = 1 / (z^2 + z - 1);
first = Vec(serlaplace(z^2 * inverse));
second = Vec(serlaplace(z * inverse));
out = fileopen("table.csv", "w");
{
  for(m = 0, top,
    row = binomial(m);
    for(power = 0, m,
      b = row[power + 1];
      t = m - power + 1;
      filewrite(out, Str(m, ",", power, ",", b * first[t], ",", b * second[t]))));
}
fileclose(out);
quit

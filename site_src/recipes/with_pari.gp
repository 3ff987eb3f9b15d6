default(parisizemax, "1G");
C = Map();
foreach(readstr("constants.csv")[^1], line, v = strsplit(line, ","); \
  mapput(C, [v[1], eval(v[2]), eval(v[3])], eval(v[4])));
\\ For the Fibonacci numbers, mapget(C, ["fibonacci", 3, 0]) is 50

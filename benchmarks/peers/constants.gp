\\ C(m) of the Fibonacci numbers for m = 0..3000, in hexadecimal so that printing costs next to nothing.
z = exp(y + O(y^3001));
foreach(Vec(serlaplace(z / (1 - z - z^2))), C, print(if(C < 0, "-", ""), strprintf("%x", abs(C))));
quit

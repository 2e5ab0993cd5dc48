// A sixth of the unit disc, periodic by a turn about its tip. Made by `gmsh -2 -order 4 sector.geo`.
Point(1) = {3, 2, 0, 0.6};
Point(2) = {4, 2, 0, 0.6};
Point(3) = {3.5, 2 + Sqrt(3) / 2, 0, 0.6};
Line(1) = {1, 2};
Circle(2) = {2, 1, 3};
Line(3) = {1, 3};
Curve Loop(1) = {1, 2, -3};
Plane Surface(1) = {1};
Periodic Curve{3} = {1} Rotate{{0, 0, 1}, {3, 2, 0}, Pi / 3};
Physical Curve("first") = {1};
Physical Curve("second") = {3};
Physical Curve("arc") = {2};
Physical Surface("fluid") = {1};

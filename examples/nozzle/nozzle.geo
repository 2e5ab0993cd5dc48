// The upper half of a plane nozzle that narrows to half its height, in metres.
// gmsh -2 nozzle.geo makes nozzle.msh.
Point(1) = {0, 0, 0};
Point(2) = {0.6, 0, 0};
Point(3) = {0.6, 0.05, 0};
Point(4) = {0.4, 0.05, 0};
Point(5) = {0.3, 0.05, 0};
Point(6) = {0.2, 0.05, 0};
Point(7) = {0.3, 0.1, 0};
Point(8) = {0.2, 0.1, 0};
Point(9) = {0.1, 0.1, 0};
Point(10) = {0, 0.1, 0};
Point(11) = {0.5, 0.05, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Bezier(3) = {3, 11, 4, 5, 6, 7, 8, 9, 10};
Line(4) = {10, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};

Transfinite Curve{1, 3} = 17;
Transfinite Curve{2, 4} = 4;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("axis") = {1};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {3};
Physical Curve("inlet") = {4};
Physical Surface("fluid") = {1};
Mesh.ElementOrder = 3;

// The front half of a cylinder of diameter 1, with room for its bow shock at Mach 3.
// gmsh -2 blunt-body.geo makes blunt-body.msh.
Point(1) = {0, 0, 0};
Point(2) = {0, 0.5, 0};
Point(3) = {-0.5, 0, 0};
Point(4) = {0, -0.5, 0};
Point(5) = {0, 2.1, 0};
Point(6) = {-1, 0, 0};
Point(7) = {0, -2.1, 0};
Point(8) = {1.705, 0, 0};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {5, 8, 6};
Circle(4) = {6, 8, 7};
Line(5) = {2, 5};
Line(6) = {4, 7};
Curve Loop(1) = {5, 3, 4, -6, -2, -1};
Plane Surface(1) = {1};

Transfinite Curve{1:4} = 15;
Transfinite Curve{5, 6} = 41;
Transfinite Surface{1} = {2, 5, 7, 4};
Recombine Surface{1};

Physical Curve("wall") = {1, 2};
Physical Curve("outer") = {3:6};
Physical Surface("fluid") = {1};
Mesh.ElementOrder = 2;

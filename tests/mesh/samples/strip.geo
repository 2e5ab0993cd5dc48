// The rectangle [0, 2] x [0, 1], periodic in x: two quadrilaterals beside four clockwise triangles.
// Each strip-NAME.msh is `gmsh -2 strip.geo` with these options:
//   22-text         -format msh22 -order 5
//   22-binary       -format msh22 -order 4 -bin
//   22-parametric   -format msh22 -order 2 -save_parametric
//   40-text         -format msh40 -order 3 -save_parametric
//   41-text         -format msh41 -order 1
//   41-binary       -format msh41 -order 3 -bin -save_parametric
//   41-eight-nodes  -format msh41 -order 2 -string "Mesh.SecondOrderIncomplete = 1;"
//   41-partitioned  -format msh41 -order 1 -part 2
Point(1) = {0, 0, 0};
Point(2) = {1.25, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0};
Point(5) = {0.75, 1, 0};
Point(6) = {0, 1, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {7, -4, -3, -2};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Transfinite Curve{1, 2, 4, 5} = 2;
Transfinite Curve{3, 6, 7} = 3;
Transfinite Surface{1, 2};
Recombine Surface{1};
Periodic Curve{3} = {-6} Translate{2, 0, 0};
Physical Point("corner", 1) = {1};
Physical Curve("lower wall", 1) = {1, -2};
Physical Curve("ends", 2) = {3, 6};
Physical Curve(3) = {3};
Physical Curve("cut", 4) = {7};
Physical Surface("all", 1) = {1, 2};
Physical Surface("quadrilaterals", 2) = {1};

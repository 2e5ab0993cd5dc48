// A sixth of a thick tube, radii 1 to 2 and height 1, in two hexahedra. Its flat sides are periodic
// by a turn, and its ends by a shift. Each wedge-NAME.msh is `gmsh -3 wedge.geo` with these options:
//   1-40-text      -order 1 -format msh40
//   2-22-binary    -order 2 -format msh22 -bin
//   3-41-parts     -order 3 -part 2
//   4-22-text      -order 4 -format msh22
//   5-41-binary    -order 5 -bin
//   2-edges        -order 2 -setnumber edges 1
//   3-edges        -order 3 -setnumber edges 1 -setnumber ends 0
DefineConstant[edges = 0, ends = 1];
Mesh.SecondOrderIncomplete = edges;
turn = Pi / 3;
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {2 * Cos(turn), 2 * Sin(turn), 0};
Point(5) = {Cos(turn), Sin(turn), 0};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
made[] = Extrude{0, 0, 1}{Surface{1};};
Transfinite Curve{:} = 2;
Transfinite Curve{2, 4, 7, 9} = 3;
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{1};
Periodic Surface{made[4]} = {made[2]} Rotate{{0, 0, 1}, {0, 0, 0}, turn};
Periodic Surface{made[0]} = {1} Translate{0, 0, 1};
If(ends)
  Physical Surface("ends") = {1, made[0]};
EndIf
Physical Surface("first") = {made[2]};
Physical Surface("second") = {made[4]};
Physical Surface("outer") = {made[3]};
Physical Volume("fluid") = {made[1]};

// An eighth of a cylinder of radius 2 and height 2. Below are a prism and a hexahedron, and above a
// pyramid and tetrahedra. With `round = 0` the arcs are chords. The flat sides are periodic.
// Each tower-NAME.msh is `gmsh -3 tower.geo` with these options:
//   1-text           -order 1
//   2-22-text        -order 2 -format msh22
//   2-edges          -order 2 -setnumber edges 1
//   3-binary         -order 3 -bin
//   4-edges          -order 4 -bin -setnumber edges 1
//   4-straight       -order 4 -bin -setnumber round 0
//   5-straight       -order 5 -bin -setnumber round 0
DefineConstant[edges = 0, round = 1];
Mesh.SecondOrderIncomplete = edges;
Mesh.MeshSizeMin = 10;
Mesh.MeshSizeFromPoints = 0;
Point(1) = {0, 0, 0};
For r In {1:2}
  Point(2 * r) = {r, 0, 0};
  Point(2 * r + 1) = {r * Cos(Pi / 4), r * Sin(Pi / 4), 0};
  If(round)
    Circle(r) = {2 * r, 1, 2 * r + 1};
  Else
    Line(r) = {2 * r, 2 * r + 1};
  EndIf
EndFor
Line(3) = {1, 2};
Line(4) = {2, 4};
Line(5) = {1, 3};
Line(6) = {3, 5};
Curve Loop(1) = {3, 1, -5};
Curve Loop(2) = {4, 2, -6, -1};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
below[] = Extrude{0, 0, -1}{Surface{1, 2}; Layers{1}; Recombine;};
above[] = Extrude{0, 0, 1}{Surface{1, 2};};
Transfinite Curve{:} = 2;
Transfinite Surface{1, 2, above[0], above[5], above[8]};
Recombine Surface{2};
Periodic Surface{above[4]} = {above[2]} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 4};
Periodic Surface{above[9]} = {above[7]} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 4};
Physical Surface("first") = {below[2], below[7], above[2], above[7]};
Physical Surface("second") = {below[4], below[9], above[4], above[9]};
Physical Surface("floor") = {below[0], below[5]};
Physical Surface("roof") = {above[0], above[5]};
Physical Volume("below") = {below[1], below[6]};
Physical Volume("above") = {above[1], above[6]};

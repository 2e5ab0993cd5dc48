// A cylinder of diameter 1 at the origin, meshed coarsely for a solution of order 3 at Re 150.
// Make the mesh with: gmsh -2 cylinder.geo (its warnings on the thin rings are harmless)

around = 24;
layers = 4;
heights[] = {0.002, 0.006, 0.017, 0.05, 0.11, 0.14, 0.18}; // the layers, then three more rings
far = 30;

Point(1) = {0, 0, 0};

// Four arcs of this radius, numbered from 10 * ring.
Macro Arcs
  For q In {0:3}
    Point(10 * ring + q) = {radius * Cos(q * Pi / 2), radius * Sin(q * Pi / 2), 0};
  EndFor
  For q In {0:3}
    Circle(10 * ring + q) = {10 * ring + q, 1, 10 * ring + (q + 1) % 4};
  EndFor
  Transfinite Curve{10 * ring:10 * ring + 3} = around / 4 + 1;
Return

// Gmsh curves only the edges that lie on the geometry, so each thin ring has its own circles.
ring = 1;
radius = 0.5;
Call Arcs;
For ring In {2:#heights[] + 1}
  radius += heights[ring - 2];
  Call Arcs;
  n = 10 * ring;
  For q In {0:3}
    Line(n + 4 + q) = {n - 10 + q, n + q};
  EndFor
  Transfinite Curve{n + 4:n + 7} = 2;
  For q In {0:3}
    Curve Loop(n + q) = {n + 4 + q, n + q, -(n + 4 + (q + 1) % 4), -(n - 10 + q)};
    Plane Surface(n + q) = {n + q};
    Transfinite Surface{n + q};
    If (ring <= layers + 1)
      inLayers[] += n + q;
    Else
      inFluid[] += n + q;
    EndIf
  EndFor
EndFor

ring = 20;
radius = far;
Call Arcs;
Transfinite Curve{200:203} = 5;
Curve Loop(1) = {200:203};
Curve Loop(2) = {n:n + 3};
Plane Surface(1) = {1, 2};
Recombine Surface{:};

// Cells grow away from the cylinder, and away from a wake that reaches to x = 12.
Field[1] = MathEval;
Field[1].F = "0.27 + 0.3 * (Sqrt(x^2 + y^2) - 1)";
Field[2] = MathEval;
Field[2].F = "0.42 + 0.022 * Min(Max(x, 0), 12) + 0.42 * Sqrt(Max(Abs(y) - 1.1 - 0.06 * Min(x, 12), 0)^2 + Max(Max(x - 12, 1 - x), 0)^2)";
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.Smoothing = 10;
Mesh.ElementOrder = 3;

Physical Curve("wall") = {10:13};
Physical Curve("outer") = {200:203};
Physical Surface("layers") = {inLayers[]};
Physical Surface("fluid") = {inFluid[], 1};
